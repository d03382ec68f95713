import json


def test_a_suite_from_a_folder_and_a_part_of_it(hacklab, lab):
    (lab.root / "units" / "bad.cnf").write_text("p cnf 1 1\nx 0\n")
    made = hacklab("suites make mine units --timeout 7")
    assert "Saved 6 instances" in made.out
    assert "bad.cnf, line 2" in made.err
    assert hacklab("suites make mine units").code == 2
    assert hacklab("suites subset part mine --variables 3.. --sample 2 --seed 1").code == 0
    suites = {each["name"]: each for each in json.loads(hacklab("suites --json list").out)}
    assert (suites["part"]["instances"], suites["part"]["timeout"]) == (2, 7)
    assert suites["quick"]["shipped"]
    assert all(one.variables >= 3 for one in lab.suite("part").instances)
    assert "units4.cnf" in hacklab("suites show mine").out
    assert "part" in hacklab("suites list").out


def test_the_families_are_listed_with_their_parameters_and_defaults(hacklab):
    lines = hacklab("suites families").out.splitlines()
    place = lines.index("factoring (cnf, application) takes bits, prime: false")
    assert lines[place + 1].startswith("  Factors of a number")
    assert any(line.startswith("qbf_parity (qdimacs") for line in lines)
