"""Files as other tools write them, through the real commands."""

import shutil
import subprocess
from pathlib import Path

import pytest

from tests.cli.processes import started
from tests.solvers.runs import pigeons

CASES = Path(__file__).parent.parent / "cases" / "tools"


@pytest.fixture(autouse=True)
def cases(lab):
    shutil.copytree(CASES, lab.root, dirs_exist_ok=True)


def values(out):
    return [word for line in out.splitlines() if line[:2] == "v " for word in line.split()[1:]]


@pytest.mark.parametrize(
    "files",
    [
        "lrat_unit.cnf --proof lrat_unit_already_true.lrat",
        "small_unsat.cnf --proof small_unsat.frat",
        "small_unsat.cnf --proof stdout_status_first.out",
        "small_unsat.cnf --output stdout_status_first.out",
    ],
)
def test_other_solvers_proofs_are_verified(hacklab, files):
    assert hacklab(f"verify {files}").out.startswith("UNSAT, verified")


def test_a_proof_in_an_unknown_format_is_not_wrong(hacklab, lab):
    (lab.root / "proof").write_text("(step t1 (cl) :rule resolution)\n")
    said = hacklab("verify small_unsat.cnf --proof proof")
    assert (said.code, said.out.partition(":")[0]) == (0, "UNSAT, unverified")


@pytest.mark.parametrize("name", ["cryptominisat5", "kissat", "glucose"])
def test_a_well_known_solver_is_verified_in_a_bench(lab, name):
    if not shutil.which(name):
        pytest.skip(f"needs {name}")
    (lab.root / "pigeons.cnf").write_text(pigeons(5))
    runs = lab.bench(name, against=name, suites=["pigeons.cnf", "small_sat.cnf"], scrambles=1).runs
    assert sorted((run.answer, run.verdict) for run in runs) == [
        ("SAT", "verified"),
        ("UNSAT", "verified"),
    ]


def test_minisats_result_file_is_judged(hacklab):
    said = hacklab("verify small_sat.cnf --output minisat_result_bad.txt")
    assert said.code == 1
    assert said.out.startswith("SAT, wrong: the model does not satisfy clause 3")


def test_opb_names_may_hold_brackets(hacklab):
    said = hacklab("solve names_brackets.opb")
    assert (said.code, values(said.out)) == (30, ["y[0]", "-y[1]", "y[2]"])
    assert [line for line in said.out.splitlines() if line[:2] == "o "][-1] == "o 6"


def test_unused_opb_variables_get_values(hacklab):
    assert values(hacklab("solve unused_declared.opb").out) == ["-x1", "x2", "-x3", "x4", "-x5"]


@pytest.mark.parametrize("name", ["groups_gcnf.txt", "groups.cnf"])
def test_the_track_chooses_the_reader(hacklab, lab, name):
    (lab.root / "groups_gcnf.txt").rename(lab.root / name)
    said = hacklab(f"solve {name} --track gmus")
    assert values(said.out) == ["1", "2", "0"]
    (lab.root / "out").write_text(said.out)
    assert hacklab(f"verify {name} --track gmus --output out").out.startswith("UNSAT, verified")


def test_the_track_chooses_the_reader_of_standard_input():
    with started("solve", "-", "--track", "gmus", stdin=subprocess.PIPE) as process:
        out, _ = process.communicate((CASES / "groups_gcnf.txt").read_bytes())
    assert values(out.decode()) == ["1", "2", "0"]


def test_a_carriage_return_in_a_scripts_first_line_is_named(hacklab):
    said = hacklab("bench w --solver 'w=./wrapper_crlf.sh BENCHNAME' --suite small_sat.cnf")
    assert said.code == 2
    assert "wrapper_crlf.sh, line 1: the `#!` line ends in a carriage return" in said.err


@pytest.mark.parametrize(
    ("name", "size", "limit"),
    [
        ("huge.cnf", 33 << 30, "32 GiB"),
        ("huge", 33 << 30, "32 GiB"),
        ("a.opb", 20 << 30, "512 MiB"),
    ],
)
def test_a_file_that_is_too_large_is_refused_unread(hacklab, lab, monkeypatch, name, size, limit):
    with (lab.root / name).open("wb") as file:
        file.truncate(size)
    monkeypatch.setattr("hacklab.suites.cache._hash_of", lambda _: pytest.fail("it was read"))
    said = hacklab(f"solve {name}")
    assert said.code == 2
    assert f"larger than the limit of {limit}" in said.err
