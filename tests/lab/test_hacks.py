"""Benches of the real base, which share its one build."""

import pytest

from hacklab import Lab
from hacklab.common.errors import HackError
from hacklab.lab import events
from hacklab.lab.request import Request
from tests.lab.fakes import HONEST, UNSAT, append_to

ON_THE_BASE = {"against": "base", "suites": ["unsat.cnf", "units/units3.cnf"]}
LIE = 'print("s SATISFIABLE\\nv 0", flush=True)\n__import__("os")._exit(10)\n'


@pytest.fixture(autouse=True)
def unsatisfiable(lab):
    (lab.root / "unsat.cnf").write_text(UNSAT)


def hand_in(lab, name, file, text):
    lab.hacks.new(name)
    append_to(lab, name, file, text)
    (lab.root / "class").mkdir(exist_ok=True)
    (lab.root / "class" / f"{name}.patch").write_bytes(lab.hacks.patched(name).diff)


def test_a_sweep_with_models_and_proofs_verified(lab):
    outcome = lab.bench("base", sweep={"rfirst": ["1", "7"]}, **ON_THE_BASE)
    assert [line.solver for line in outcome.summary] == ["base", "base:rfirst=1", "base:rfirst=7"]
    assert {(run.answer, run.verdict) for run in outcome.runs} == {
        ("SAT", "verified"),
        ("UNSAT", "verified"),
    }
    unchecked = lab.bench("base", proofs=False, **ON_THE_BASE)
    assert {run.verdict for run in unchecked.runs if run.answer == "UNSAT"} == {"unverified"}


def test_a_class_is_ranked_whatever_it_hands_in(lab):
    hand_in(lab, "sound", "__init__.py", "# nothing\n")
    hand_in(lab, "unsound", "__init__.py", LIE)
    hand_in(lab, "typo", "core/restart.py", "def (:\n")
    (lab.root / "class" / "essay.patch").write_text("I had no time.\n")
    seen = list(lab.experiment(lab.plan(Request("class/", **ON_THE_BASE))))
    outcome = seen[-1].outcome
    assert {line.solver: bool(line.rank) for line in outcome.summary} == {
        "base": True,
        "class/sound.patch": True,
        "class/unsound.patch": False,
    }
    assert set(outcome.bench.absent) == {"class/essay.patch", "class/typo.patch"}
    assert "restart.py" in outcome.bench.absent["class/typo.patch"]
    failed = [each.solver for each in seen if isinstance(each, events.BuildEnded) and each.error]
    assert failed in ([], ["class/typo.patch"])
    again = lab.compare("class/")
    assert (again.summary, again.bench.absent) == (outcome.summary, outcome.bench.absent)


def test_a_lone_hack_that_does_not_build_is_an_error_at_its_line(lab):
    hand_in(lab, "typo", "core/restart.py", "def (:\n")
    with pytest.raises(HackError, match=r"restart\.py") as failure:
        lab.bench("typo", **ON_THE_BASE)
    assert failure.value.path.read_text().splitlines()[failure.value.line - 1] == "def (:"
    assert not lab.benches()


def test_revisions_are_compared_by_their_stored_runs(lab, caplog):
    hand_in(lab, "mine", "__init__.py", "# one\n")
    first = lab.bench("mine", **ON_THE_BASE)
    append_to(lab, "mine", "__init__.py", "# two\n")
    assert lab.compare("mine").runs == first.runs
    assert "mine has changed since these runs" in caplog.text
    lab.bench("mine", **ON_THE_BASE)
    (comparison,) = lab.compare("mine@2", against="mine@1").comparisons
    assert (comparison.solver, comparison.against, comparison.pairs) == ("mine@2", "mine@1", 2)


def test_a_subset_by_the_bases_time(lab):
    lab.bench("base", **ON_THE_BASE)
    part = lab.subset(lab.suite("units"), seconds=(None, 300))
    assert [one.name for one in part.instances] == ["units3.cnf"]


def test_an_oversize_hack_is_not_exported(lab):
    hand_in(lab, "long", "__init__.py", f"#{'x' * 999}\n")
    assert lab.check("long").edit_distance == 1000
    with pytest.raises(HackError, match="must be below 1000"):
        lab.export("long", "out")
    assert not (lab.root / "out").exists()


def test_hacks_of_another_base(lab):
    (lab.root / "tree").mkdir()
    (lab.root / "tree" / "source.sh").write_text(f"#!/bin/sh\n{HONEST}")
    with (lab.root / "hacklab.yaml").open("a") as settings:
        settings.write("base: {source: tree, build: install source.sh solve, run: DIR/solve}\n")
    lab = Lab()
    (lab.hacks.new("mute") / "source.sh").write_text("#!/bin/sh\n")
    outcome = lab.bench("mute", against="base")
    assert [(line.solver, line.solved) for line in outcome.summary] == [("base", 6), ("mute", 0)]
