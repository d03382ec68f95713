from dataclasses import replace
from pathlib import Path

import pytest

from hacklab.common.errors import InputError
from hacklab.common.words import Ranking, Verdict
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.tracks.rules.rules import Call, rules_named
from hacklab.tracks.track import track_named

CALL = Call(Path("/w/DIR $(x)/a.cnf"), Path("/t"), 2.5, 512, 4, seed=7, solver_folder=Path("/s"))

F = [[1, 2], [-1, 3]]
U = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
GOOD, BAD = "2 0\n0\n", "0\n"
SAT, UNSAT = "s SATISFIABLE\n", "s UNSATISFIABLE\n"
# Formula, output, exit code, proof, and the outcome under sat2003, sat2011 and sat2024.
VECTORS = [
    (F, SAT + "v 1 -2 3 0\n", 10, None, "SAT SAT SAT"),
    (F, SAT + "v 1 -2 3 0\n", 0, None, "wrong SAT SAT"),
    (F, SAT + "v 1 -2 3 0\n", 1, None, "unknown SAT SAT"),
    (F, "v 3 1\nc hi\nv -2 0\n" + SAT, 10, None, "SAT SAT SAT"),
    (F, SAT + "v 1 3 0\n", 10, None, "SAT SAT SAT"),
    (F, SAT + "v 1 0\n", 10, None, "wrong wrong wrong"),
    (F, SAT + "v 1 2 -3 0\n", 10, None, "wrong wrong wrong"),
    (F, SAT + "v 1 -1 2 3 0\n", 10, None, "wrong wrong wrong"),
    (F, SAT + "v 1 1 -2 3 0\n", 10, None, "wrong SAT SAT"),
    (F, SAT + "v 1 -2 3 9 0\n", 10, None, "SAT SAT SAT"),
    (F, SAT + "v 1 -2 3\n", 10, None, "wrong unknown unknown"),
    (F, SAT + "v 1 -2 3 0", 10, None, "SAT unknown SAT"),
    (F, SAT, 10, None, "wrong unknown unknown"),
    (F, SAT + "v 1" + "-2 3 0".rjust(4997) + "\n", 10, None, "SAT SAT unknown"),
    (F, UNSAT, 20, None, "wrong wrong wrong"),
    (U, UNSAT, 10, GOOD, "wrong UNSAT UNSAT"),
    (U, UNSAT, 20, None, "UNSAT UNSAT unknown"),
    (U, UNSAT, 20, BAD, "UNSAT UNSAT wrong"),
    (U, "hack v2\n" + UNSAT, 20, GOOD, "UNSAT UNSAT UNSAT"),
    (U, "s UNSAT\n", 0, GOOD, "unknown unknown unknown"),
    (U, "UNSATISFIABLE\n", 20, GOOD, "wrong unknown unknown"),
    (U, "s UNKNOWN\n" + UNSAT, 20, GOOD, "wrong unknown unknown"),
    (F, "s UNKNOWN\n", 10, None, "wrong unknown unknown"),
    (F, "c starting\n", -11, None, "unknown unknown unknown"),
    (F, "s UNSUPPORTED\n", 0, None, "unknown unknown unknown"),
    (F, "s SATISFIABLE \r\nv 1\t-2 3 0\r\n", 10, None, "SAT SAT SAT"),
    (F, SAT + "v 1" + "-2 3 0".rjust(4093) + "\n", 10, None, "SAT SAT SAT"),
    (F, SAT + "v 1 0 3 0\n", 10, None, "wrong unknown unknown"),
    (F, SAT + "v 1 -2 3 0\n", None, None, "SAT SAT SAT"),
]


@pytest.mark.parametrize("vector", VECTORS, ids=range(1, len(VECTORS) + 1))
def test_each_rule_set_alone_reads_the_vector_as_its_text_says(tmp_path, vector):
    clauses, output, exit_code, proof, expected = vector
    write_dimacs(Cnf.from_clauses(clauses), tmp_path / "cnf")
    (tmp_path / "out").write_text(output)
    (tmp_path / "proof").write_text(proof or "")
    outcomes = []
    for rules in map(rules_named, ("sat2003", "sat2011", "sat2024")):
        judgement, _ = track_named("sat").verify(
            tmp_path / "cnf",
            rules,
            output=tmp_path / "out",
            exit_code=exit_code,
            proof=tmp_path / "proof" if proof and rules.needs_proof else None,
        )
        assert judgement.reason
        if judgement.verdict.stands:
            checked = clauses is F or rules.needs_proof
            assert (judgement.verdict is Verdict.VERIFIED) == checked
        outcomes.append(judgement.answer if judgement.verdict.stands else judgement.verdict)
    assert outcomes == expected.split()


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        ("BENCHNAME", "/w/DIR $(x)/a.cnf"),
        ("BENCHNAMENOEXT", "/w/DIR $(x)/a"),
        ("BENCHNAMENOPATH", "a.cnf"),
        ("BENCHNAMENOPATHNOEXT.log", "a.log"),
        ("--seed=RANDOMSEED", "--seed=7"),
        ("TIMELIMIT,TIMEOUT", "3,3"),
        ("-XmxMEMLIMITm", "-Xmx512m"),
        ("NBCORE", "4"),
        ("TMPDIR:DIR/hack", "/t:/s/hack"),
        ("PROOFFILE", "/t/proof.out"),
    ],
)
def test_placeholders_are_replaced_in_one_pass(argument, value):
    assert rules_named("sat2011").command_line(["x", argument, "BENCHNAME"], CALL)[1] == value


def test_a_real_path_that_spells_a_placeholder_is_kept(tmp_path):
    (tmp_path / "WORKDIR").touch()
    program = str(tmp_path / "WORKDIR")
    assert rules_named("sat2011").command_line([program], CALL)[0] == program


def test_a_bare_command_is_called_in_the_rules_own_form():
    assert rules_named("sat2003").command_line(["x"], CALL) == ("x", str(CALL.instance))
    assert rules_named("sat2024").command_line(["x"], CALL) == ("x", str(CALL.instance), "/t")


def test_an_unwanted_proof_goes_nowhere():
    assert replace(CALL, proof=False).placeholders()["PROOFFILE"] == "/dev/null"


def test_environments_seeds_and_signals_differ_by_year():
    old, new = rules_named("sat2003"), rules_named("SAT2011")
    assert old.variables(CALL) == {"SATTIMEOUT": "3", "SATRAM": "512"}
    assert new.variables(CALL) == {
        "TIMELIMIT": "3",
        "TIMEOUT": "3",
        "MEMLIMIT": "512",
        "TMPDIR": "/t",
        "NBCORE": "4",
    }
    assert (old.seed(0), new.seed(0), new.seed(5), old.seed(2**32)) == (0, 2**32 - 1, 5, 0)
    assert (old.grace, new.grace) == (0, 1)


def test_the_default_is_2011_ranked_by_par2():
    expected = replace(rules_named("sat2011"), name="default", rankings=(Ranking.PAR2,))
    assert track_named("sat").rules() == expected


def test_a_mistyped_name_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'sat2024'"):
        rules_named("sat-2024")
    with pytest.raises(InputError, match="Did you mean 'sat'"):
        track_named("satt")
