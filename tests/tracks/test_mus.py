import csv
import random
import subprocess
import sys

import pytest

from hacklab.common.errors import InputError
from hacklab.common.words import Answer, Verdict
from hacklab.suites.cache import copy_of_recipe
from hacklab.suites.generate.generator import recipe_for
from hacklab.suites.suite import load_suite
from hacklab.tracks.track import track_named
from hacklab.verifiers import mus_runner
from hacklab.verifiers.proof import ProofChecker
from tests.conftest import ROOT
from tests.tracks.subsets import is_satisfiable, judged, random_formula, text_of

M = "p cnf 2 3\n1 0\n-1 0\n1 2 0\n"
G = "p gcnf 2 4 4\n{0} 1 2 0\n{1} -1 0\n{2} -2 0\n{3} 1 -2 0\n"
LONG_CHECK = {"ca032.shuffled.cnf", "dlx2_aa.cnf", "edn_20403_8.cnf_0.03000000.unsat.gcnf.xz"}


@pytest.fixture
def verify(tmp_path):
    def run(name, instance, printed, **more):
        if isinstance(instance, str):
            (tmp_path / "instance").write_text(instance)
            instance = tmp_path / "instance"
        (tmp_path / "output").write_text(printed)
        track = track_named(name)
        return track.verify(instance, track.rules("sat2011"), output=tmp_path / "output", **more)[0]

    return run


def base_output(name, path):
    command = [sys.executable, "-m", "base_solver", *track_named(name).solver_flags, path]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout


@pytest.mark.parametrize(
    ("name", "instance", "values", "verdict", "reason"),
    [
        ("mus", M, "v 2 1 0\n", "verified", "2 clauses is unsatisfiable and minimal"),
        ("mus", M, "v 1 2 3 0\n", "wrong", "still unsatisfiable without clause 3"),
        ("mus", M, "v 1 3 0\n", "wrong", "2 clauses is satisfiable"),
        ("mus", M, "v 1 2\nv 1 0\n", "verified", "2 clauses"),
        ("mus", M, "v 1 2 4 0\n", "wrong", "names clause 4, but the instance has 3"),
        ("mus", M, "v -1 2 0\n", "wrong", "names clause -1"),
        ("mus", M, "v 0\n", "wrong", "0 clauses is satisfiable"),
        ("mus", M, "v 1 2\n", "unknown", "do not end in 0"),
        ("mus", M, "v 1 2 0", "unknown", "no line end"),
        ("mus", M, "", "unknown", "no `v` line"),
        ("mus", "268435455 0\n-268435455 0\n", "v 1 2 0\n", "verified", "minimal"),
        ("gmus", G, "v 1 3 0\n", "verified", "2 groups"),
        ("gmus", G, "v 1 2 3 0\n", "wrong", "without group 2"),
        ("gmus", G, "v 1 2 4 0\n", "wrong", "without group 4"),
        ("gmus", G, "v 0 1 2 0\n", "unknown", "go on after a 0"),
        ("gmus", "{0} 0\n{1} 1 0\n", "v 0\n", "verified", "0 groups"),
        ("gmus", "{0} 0\n{1} 1 0\n", "v 1 0\n", "wrong", "without group 1"),
    ],
)
def test_the_rules_of_2011(verify, name, instance, values, verdict, reason):
    found = verify(name, instance, f"s UNSATISFIABLE\n{values}", exit_code=20)
    assert found.verdict == verdict
    assert reason in found.reason


def test_a_model_shows_that_there_is_no_mus(verify):
    found = verify("gmus", "{1} 1 0\n{2} -2 0\n", "s SATISFIABLE\nv 1 -2 0\n")
    assert (found.answer, found.verdict) == (Answer.SAT, Verdict.VERIFIED)
    assert "no MUS" in found.reason
    assert verify("mus", M, "s SATISFIABLE\nv 1 2 0\n").verdict is Verdict.WRONG


def test_a_proof_is_not_a_mus(verify, tmp_path):
    with pytest.raises(InputError, match="--output"):
        verify("mus", M, "", proof=tmp_path / "output")


def test_a_check_that_runs_out_of_time_leaves_the_set_unverified(verify):
    copy = copy_of_recipe(recipe_for("pigeonhole", 1, {"holes": 14, "choices": 14}))
    printed = f"s UNSATISFIABLE\nv {' '.join(map(str, range(1, copy.clauses + 1)))} 0\n"
    found = verify("mus", copy.path, printed, checker=ProofChecker(timeout=0.3))
    assert found.verdict is Verdict.UNVERIFIED
    assert "time limit" in found.reason


def random_claim(rng, formula):
    """A MUS, or a set that is one or two groups away from one."""
    groups = sorted({group for group, _ in formula} - {0})
    chosen = set(groups)
    for group in rng.sample(groups, len(groups)):
        if not is_satisfiable(formula, chosen - {group}):
            chosen.remove(group)
    return chosen ^ set(rng.sample(groups, min(len(groups), rng.randint(0, 2))))


@pytest.mark.parametrize("name", ["mus", "gmus"])
def test_the_checker_against_brute_force(verify, name):
    rng, seen = random.Random(3), set()
    for _ in range(12):
        formula = random_formula(rng, name == "gmus")
        groups = random_claim(rng, formula)
        printed = f"s UNSATISFIABLE\nv {' '.join(map(str, [*groups, 0]))}\n"
        found = verify(name, text_of(formula, name == "gmus"), printed)
        seen.add(expected := judged(formula, groups))
        assert f" is {expected}" in found.reason
        assert (found.verdict is Verdict.VERIFIED) == expected.startswith("unsat")
    assert len(seen) == 3


def test_the_checkers_program_against_brute_force(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(mus_runner, "_BATCH", 2)
    rng = random.Random(4)
    said = {"satisfiable": "satisfiable", "minimal": "unsatisfiable and minimal"}
    for turn in range(400):
        formula = random_formula(rng, turn % 2)
        groups = random_claim(rng, formula)
        rows = ([group, *clause] for group, clause in formula if group in groups | {0})
        (tmp_path / "subset").write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
        mus_runner.main(tmp_path / "subset")
        last = capsys.readouterr().out.split()[-1]
        assert said.get(last, "not minimal") == judged(formula, groups)
        assert last in said or not is_satisfiable(formula, groups - {int(last)})


@pytest.mark.parametrize("name", ["mus", "gmus"])
def test_the_base_solves_the_smoke_suite(verify, tmp_path, name):
    instances = load_suite(f"{name}-smoke", tmp_path).instances
    assert len(instances) == 4
    for instance in instances:
        found = verify(name, instance.path, base_output(name, instance.path))
        assert (found.answer, found.verdict) == (Answer.UNSAT, Verdict.VERIFIED)
        assert 0 < found.extras["mus_size"] <= instance.clauses


@pytest.mark.parametrize("name", ["mus", "gmus"])
def test_the_default_suite_fits_the_track(tmp_path, name):
    track = track_named(name)
    suite = load_suite(track.default_suite, tmp_path)
    assert not suite.skipped
    assert {instance.format for instance in suite.instances} == set(track.formats)


def test_real_instances_give_a_verified_mus(verify, corpus):
    rows = list(csv.DictReader((corpus / "mus.tsv").read_text().splitlines(), delimiter="\t"))
    assert rows
    for row in rows:
        path, name = corpus / row["path"], "gmus" if row["kind"] == "group" else "mus"
        if path.name not in LONG_CHECK:
            found = verify(name, path, base_output(name, path))
            assert (found.answer, found.verdict) == (Answer.UNSAT, Verdict.VERIFIED), path
