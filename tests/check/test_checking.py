"""Whole checks. Most run interpreted, since a build costs more than a check."""

import shlex
from pathlib import Path
from threading import Event

import pytest

from hacklab import Lab
from hacklab.check import own_base
from hacklab.check.findings import Kind
from hacklab.check.trial import Mode, Trial, write_trial
from hacklab.common.errors import Cancelled, HackError, InputError
from hacklab.formats.dimacs import Cnf, read_dimacs, write_dimacs
from hacklab.suites.generate.families import pigeonhole
from hacklab.suites.generate.rng import Rng
from tests.check.planted import BUGS, JUMP, REDUCING, plant
from tests.check.reading import CASES, compiling, found, sources


@pytest.mark.parametrize("name", BUGS)
def test_a_planted_bug_is_caught_with_a_tiny_counterexample(lab, name, monkeypatch):
    monkeypatch.setattr("hacklab.check.shrinking.ROUNDS", 1)
    monkeypatch.setattr("hacklab.check.batches.PATIENCE", 0.5)
    bug = BUGS[name]
    if name == "model-misprinted":  # It shows only after all the fuzzing.
        monkeypatch.setattr(own_base, "INTERPRETED_WORK", (10, 0, 10))
    check = lab.check(plant(lab, name, bug), interpreted=True)
    (fault,) = check.faults
    assert fault.kind in bug.kinds.split()
    assert read_dimacs(check.counterexample).clauses == fault.clauses <= 50
    assert fault.place.path == f"base_solver/{bug.file}"
    assert fault.place.source in bug.new or lab.hacks.patched(name).owns(*fault.place[:2])
    assert fault.guessed is not bug.exact


def test_a_replay_fails_until_the_hack_is_mended(lab):
    name = plant(lab, "mine", BUGS["jump-too-far"])
    (fault,) = lab.check(name, interpreted=True).faults
    assert fault.clauses <= 6
    assert fault.seen_at.path == "base_solver/core/invariants.py"
    *words, file = shlex.split(fault.replay)
    assert words == ["hacklab", "check", "mine", "--interpreted", "--replay"]
    again = lab.check(name, interpreted=True, replay=Path(file))
    assert again.problems == (fault.message,)
    plant(lab, name, ("core/search.py", JUMP, f"{JUMP}    s.minimized_literals += 0\n"))
    assert lab.check(name, interpreted=True, replay=Path(file)).ok


def test_dead_lines_and_an_unchanged_search_are_pointed_out(lab, little_work):
    dead = f"{JUMP}    if s.level < 0:\n        s.restarts += 1\n"
    check = lab.check(plant(lab, "idle", ("core/search.py", JUMP, dead)), interpreted=True)
    assert check.ok
    assert sources(found(check, Kind.UNREACHED)) == ["s.restarts += 1"]
    assert "pure speed change" in found(check, Kind.SIGNATURE).message


def test_a_hack_without_an_edit_is_told_so(lab, monkeypatch):
    monkeypatch.setattr(own_base, "INTERPRETED_WORK", (5, 0, 5))
    monkeypatch.setattr(own_base.Programs, "run", lambda *_: ())
    lab.hacks.new("mine")
    assert "changes nothing" in lab.check("mine", interpreted=True).reason


def test_the_parallel_track_finds_a_fault_that_only_sharing_shows(lab, monkeypatch):
    monkeypatch.setattr(own_base.OwnBaseSteps, "examine", lambda _: None)
    export = "        s.exports.extend(s.learnt)\n"
    name = plant(lab, "shy", ("core/share.py", export, "        s.exports.extend(s.learnt[999])\n"))
    (fault,) = lab.check(name, track="parallel", interpreted=True).faults
    assert fault.kind is Kind.CRASH and fault.place.path == "base_solver/core/share.py"
    with pytest.raises(InputError, match=r"its members: hacklab check modern.* champion"):
        lab.check("portfolio")


def test_unseeded_chance_is_sound_but_not_repeatable(lab, little_work):
    coin = ("core/phase.py", "return s.phases[v]", "return __import__('os').urandom(1)[0] > 127")
    check = lab.check(plant(lab, "coin", coin), interpreted=True)
    assert check.ok
    assert found(check, Kind.REPEATABILITY)


def test_without_a_compiler_a_check_is_interpreted_and_remembered(lab, little_work, no_compiler):
    name = plant(lab, "long", ("core/search.py", JUMP, f"{JUMP}    # {'x' * 999}\n"))
    assert lab.last_check(name) is None
    steps = []
    check = lab.check(name, progress=lambda _, done, total: steps.append(done / total))
    assert (check.ok, check.state, check.sizes) == (
        False,
        "oversize",
        {"base_solver/core/search.py": 1000},
    )
    assert "size is its only problem" in check.summary
    assert "doctor" in found(check, Kind.UNCHECKED).message
    assert steps == sorted(set(steps)) and steps[-1] < 1
    assert Lab().last_check(name) == check
    plant(lab, name, ("core/search.py", JUMP, f"{JUMP}    # short\n"))
    assert lab.last_check(name) is None


@pytest.mark.parametrize(
    ("code", "state", "words"),
    [
        ("__import__('os')._exit(0)", "broken", "exited with code 0"),
        ("__import__('os').abort()", "broken", "crashed"),
        ("__import__('time').sleep(999)", "endless", "no progress"),
        ("s.interrupted = True", "unsound", "gave up"),
        ("return (", "broken", "core/search.py"),
    ],
)
def test_no_way_of_ending_passes(lab, code, state, words, monkeypatch):
    monkeypatch.setattr("hacklab.check.shrinking.ROUNDS", 0)
    monkeypatch.setattr("hacklab.check.batches.PATIENCE", 0.5)
    name = plant(lab, "odd", ("core/search.py", JUMP, f"    {code}\n{JUMP}"))
    check = lab.check(name, interpreted=True)
    assert check.state == state
    assert words in check.reason


def test_a_sleep_at_import_is_named_by_its_line(lab, monkeypatch):
    monkeypatch.setattr("hacklab.check.batches.PATIENCE_TO_LOAD", 1.0)
    nap = ("core/restart.py", "LONGEST_RUN =", "import time\n\ntime.sleep(999)\nLONGEST_RUN =")
    (fault,) = lab.check(plant(lab, "nap", nap), interpreted=True).faults
    assert (fault.kind, fault.guessed, sources(fault)) == (Kind.ENDLESS, False, ["time.sleep(999)"])
    assert "imported" in fault.message


def test_a_fault_that_a_replay_showed_stops_the_export_and_the_next_check(
    lab, little_work, no_compiler
):
    lie = ("core/search.py", JUMP, f"    s.refuted = s.variables == 777\n{JUMP}")
    name = plant(lab, "rare", lie)
    trial = Trial([[1, 777], [1, -777], [-1, 2]], options={"pre": "false"})
    write_trial(trial, Mode.INTERPRETED, file := lab.root / "wide.cnf")
    assert lab.check(name).ok
    assert lab.check(name, interpreted=True, replay=file).state == "unsound"
    with pytest.raises(HackError, match="fails its check"):
        lab.export(name, "out")
    assert lab.check(name).state == "unsound"


def test_a_hack_that_stays_on_the_first_releases_base_is_checked(lab, little_work):
    old = CASES / "unsound-late.patch"
    (lab.root / "old.patch").write_text(
        old.read_text().replace("60000", "0").replace("> 20", "> 2")
    )
    (fault,) = lab.check("old.patch+base@95c2c2cf319d0116", interpreted=True).faults
    assert "s.learnt.pop()" in sources(fault)


def test_a_change_to_another_tracks_code_is_pointed_out(lab, monkeypatch):
    monkeypatch.setattr(own_base.OwnBaseSteps, "examine", lambda _: None)
    name = plant(lab, "mine", ("tracks/mus/oracle.py", "\n\n", "\nUNUSED = 1\n\n"))
    assert "Add --track mus." in lab.check(name, interpreted=True).reason


def test_a_mistyped_name_and_a_cancel(lab):
    with pytest.raises(InputError, match="Did you mean 'lbd'"):
        lab.check_all("ema", "lbdd")
    cancel = Event()
    with pytest.raises(Cancelled):
        lab.check("lbd", cancel, interpreted=True, progress=lambda *_: cancel.set())


# One hack, so one pair of builds, with a bug behind each value of an option.
LATE_BUG = f"""\
    if s.bug == 1 and s.conflicts > 3000:
        s.minimized_literals += s.learnt[len(s.learnt)]
    while s.bug == 2 and len(s.learnt) == 3:
        s.minimized_literals ^= 1
    if s.bug == 3 and len(s.learnt) > 3 and s.conflicts % 3 == 0:
        s.learnt.pop()
{JUMP}"""
SWITCHED = (
    ("core/options.py", "    # Learning\n", '    bug: int = option(0, "which bug")\n'),
    ("core/search.py", JUMP, LATE_BUG),
    ("core/reduce.py", REDUCING, "    s.reductions += len(str(s.level))\n"),
    ("core/reduce.py", " and not is_reason(s, ref)", " and (s.bug == 4 or not is_reason(s, ref))"),
)


@compiling
def test_the_compiled_builds(lab, monkeypatch):
    monkeypatch.setattr(own_base, "COMPILED_WORK", (60, 5, 4000))
    monkeypatch.setattr(own_base, "LATE_CONFLICTS", 5000)
    monkeypatch.setattr("hacklab.check.shrinking.ROUNDS", 2)
    monkeypatch.setattr("hacklab.check.batches.PATIENCE", 0.5)
    plant(lab, "bugs", *SWITCHED)
    sound = lab.check("bugs")
    assert sound.ok
    assert sources(found(sound, Kind.SLOW)) == ["s.reductions += len(str(s.level))"]
    assert "s.learnt.pop()" in sources(found(sound, Kind.UNREACHED))
    # Its bugs never ran, so nothing is known of them in either mode.
    assert not any("interpreted" in each for each in sound.passed)
    assert "s.learnt.pop()" in sources(found(sound, Kind.UNCHECKED))
    for bug, kind, line in (
        (1, Kind.CRASH, "s.learnt[len(s.learnt)]"),
        (2, Kind.ENDLESS, "while s.bug == 2"),
        (3, Kind.PROOF, "s.learnt.pop()"),
        (4, Kind.INVARIANT, "is_reason"),
    ):
        (fault,) = lab.check(f"bugs:bug={bug}").faults
        assert (fault.kind, fault.clauses <= 50) == (kind, True)
        assert line in fault.place.source

    # The same dropped literal gives right answers in a bench, and only the proofs betray it.
    (lab.root / "benchmarks").mkdir()
    for holes in (5, 6):
        write_dimacs(pigeons(holes), lab.root / "benchmarks" / f"holes{holes}.cnf")
    outcome = lab.bench("bugs:bug=3", against="base", suites=["benchmarks"], scrambles=0)
    assert {run.answer for run in outcome.runs} == {"UNSAT"}
    assert {(run.solver, run.verdict) for run in outcome.runs} == {
        ("base", "verified"),
        ("bugs:bug=3", "wrong"),
    }
    assert outcome.comparisons[0].conclusion == "disqualified"


def pigeons(holes):
    formula, _ = pigeonhole.generate(Rng(0), holes=holes, choices=holes)
    return Cnf.from_clauses(formula.clauses)
