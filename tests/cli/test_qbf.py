"""The QBF track, through the real commands."""

import json
import shutil

import pytest

TRUE = "p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n"
FALSE = "p cnf 2 2\ne 2 0\na 1 0\n1 -2 0\n-1 2 0\n"
REFUTATION = "p qrp 2 2\ne 2 0\na 1 0\n1 1 -2 0 0\n2 -1 2 0 0\n3 0 1 2 0\nr UNSAT\n"

needs_depqbf = pytest.mark.skipif(not shutil.which("depqbf"), reason="needs depqbf")


@pytest.fixture(autouse=True)
def files(lab):
    for name, text in {"true.qdimacs": TRUE, "false.qdimacs": FALSE, "qrp": REFUTATION}.items():
        (lab.root / name).write_text(text)


def test_a_proof_is_held_to_the_instances_own_prefix(hacklab):
    assert hacklab("verify false.qdimacs --proof qrp").out.startswith("UNSAT, verified")
    assert hacklab("verify false.qdimacs --output qrp").out.startswith("UNSAT, verified")
    said = hacklab("verify true.qdimacs --proof qrp")
    assert (said.code, said.out.partition(":")[0]) == (1, "UNSAT, wrong")


@pytest.mark.parametrize(
    ("printed", "more", "found"),
    [
        ("s cnf 1 2 2\nV 1 0\n", "", "SAT, unverified"),
        ("c hello\ns cnf 0\n", "", "UNSAT, unverified"),
        ("UNSAT\n", "", "UNSAT, unverified"),
        ("s TRUE\n", "", "SAT, unverified"),
        ("", "--exit-code 20", "UNSAT, unverified"),
        ("s cnf -1 2 2\n", "", "UNKNOWN, unknown"),
        ("SAT\ns cnf 0 2 2\n", "", "UNKNOWN, unknown"),
        ("UNSAT\n", "--proof qrp", "UNSAT, verified"),
        ("SAT\n", "--proof qrp", "SAT, wrong"),
    ],
)
def test_an_answer_is_read_however_it_is_spelt(hacklab, lab, printed, more, found):
    (lab.root / "out").write_text(printed)
    assert hacklab(f"verify false.qdimacs --output out {more}").out.partition(":")[0] == found


@pytest.mark.parametrize("line", ["solve true.qdimacs --hack base", "bench base --track qbf"])
def test_the_base_is_refused_with_a_way_out(hacklab, line):
    said = hacklab(line + " --suite true.qdimacs" * line.startswith("bench"))
    assert said.code == 2
    assert "such as depqbf" in said.err


@needs_depqbf
@pytest.mark.parametrize(("file", "code"), [("true.qdimacs", 10), ("false.qdimacs", 20)])
def test_depqbf_solves_a_file_and_its_proof_is_verified(hacklab, file, code):
    line = {10: "s SATISFIABLE\n", 20: "s UNSATISFIABLE\n"}[code]
    assert hacklab(f"solve {file}")[:2] == (code, line)
    assert hacklab(f"solve {file} --proof proof")[:2] == (code, line)
    assert ", verified" in hacklab(f"verify {file} --proof proof").out


@needs_depqbf
def test_a_bench_verifies_depqbf_and_disqualifies_a_guess(hacklab):
    guess = "--solver 'guess=sh -c \"exit 10\" BENCHNAME'"
    said = hacklab(f"bench depqbf guess {guess} --suite qbf-smoke --scrambles 1 --json")
    verdicts = {}
    for run in json.loads(said.out)["runs"]:
        verdicts.setdefault(run["solver"], set()).add((run["answer"], run["verdict"]))
    assert verdicts == {
        "depqbf": {("SAT", "verified"), ("UNSAT", "verified")},
        "guess": {("SAT", "unverified"), ("SAT", "wrong")},
    }
