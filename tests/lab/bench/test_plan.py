from collections import Counter
from dataclasses import replace
from itertools import groupby

import pytest

from hacklab.common.errors import HackError, InputError
from hacklab.common.folders import shipped
from hacklab.lab.bench.queue import RunQueue, Task
from hacklab.lab.request import Request
from hacklab.suites.subset import sampled, save_suite
from hacklab.suites.suite import load_suites


def order(plan):
    return [(formula.instance.name, formula.scramble) for formula in plan.formulas]


def test_the_seed_alone_decides_scrambles_and_order(lab):
    first, again, other = (lab.plan(Request("twin", scrambles=3, seed=n)) for n in (0, 0, 1))
    assert order(first) == order(again) != sorted(order(first))
    assert Counter(formula.scramble for formula in first.formulas) == {1: 6, 2: 6, 3: 6}
    assert set(order(first)).isdisjoint(order(other))
    assert set(order(first)) < set(order(lab.plan(Request("twin", scrambles=5))))
    assert first.runs == 36


def test_neither_solver_always_goes_first(lab):
    plan = lab.plan(Request("twin", scrambles=20))
    leaders = Counter(plan.turns(formula, "ab")[0] for formula in plan.formulas)
    assert 40 < leaders["a"] < 80


def test_the_defaults(lab):
    (lab.root / "hacklab.yaml").unlink()
    plan = lab.plan(Request("base", suites="units"))
    assert (plan.scrambles, list(plan.solvers), plan.track.name) == (3, ["base"], "sat")
    assert plan.conditions[2:] == (60, 4096, 1, True, False)
    assert (
        lab.plan(Request("base", suites="smoke")).conditions.timeout == lab.suite("smoke").timeout
    )


def test_stopping_early_keeps_an_instances_scrambles_together(lab):
    plan = lab.plan(Request("twin", scrambles=3, until_decided=True))
    assert len(list(groupby(formula.instance for formula in plan.formulas))) == 6


def test_a_bad_instance_is_skipped_with_a_notice(lab):
    (lab.root / "units" / "bad.cnf").write_text("p cnf 1 1\n1 x 0\n")
    plan = lab.plan(Request("twin"))
    assert len(plan.suite.instances) == 6
    assert "bad.cnf, line 2" in plan.notices[0]


def test_a_broken_hack_stops_the_bench_only_if_it_is_alone(lab):
    (lab.root / "essay.patch").write_text("I had no time.\n")
    assert list(lab.plan(Request(["twin", "essay.patch"])).absent) == ["essay.patch"]
    with pytest.raises(HackError):
        lab.plan(Request("essay.patch"))
    with pytest.raises(InputError, match="twin"):
        lab.plan(Request(["third", "twim"]))


@pytest.mark.parametrize(
    "settings",
    [
        {"final_timeout": 900},
        {"finalists": 1, "final_timeout": 1},
        {"finalists": 1, "until_decided": True},
        {"track": "sta"},
        {"rules": "sat1999"},
    ],
)
def test_contradictions_are_refused(lab, settings):
    with pytest.raises(InputError):
        lab.plan(Request("twin", **settings))


def test_the_estimate_counts_only_what_is_not_stored(lab):
    before = lab.estimate(lab.plan(Request("twin")))
    assert (before.runs, before.seconds, before.longest) == (12, None, 12 * 300 / 2)
    lab.bench("quitter", against="quitter")
    after = lab.estimate(lab.plan(Request("twin", against="quitter")))
    assert (after.runs, after.seconds) == (6, 6 * 300 / 2)


def test_the_last_formulas_go_longest_first(lab):
    formulas = lab.plan(Request("twin")).formulas
    runs = {run.key.instance_id: run for run in lab.bench("honest").runs}
    queue = RunQueue(
        [Task(formula, ("a", "b")) for formula in formulas], 1, split=True, in_order=False
    )
    for seconds, formula in enumerate(formulas):
        queue.learn(replace(runs[formula.instance.id], wall=seconds))
    expected = [formulas[place] for place in (0, 1, 5, 4, 3, 2)]
    assert list(queue) == [Task(formula, (each,)) for formula in expected for each in "ab"]


@pytest.mark.parametrize(("asked", "track"), [(None, "mus"), ("sat", "sat")])
def test_a_shipped_mus_suite_brings_its_track(lab, asked, track):
    assert lab.plan(Request("twin", suites="mus-smoke", track=asked)).track.name == track


def test_a_renamed_or_including_suite_keeps_its_track(lab):
    folder = lab.root / "benchmarks"
    folder.mkdir()
    (folder / "copy.yaml").write_bytes((shipped("benchmarks") / "mus-smoke.yaml").read_bytes())
    (folder / "outer.yaml").write_text("instances: [{suite: copy}]\n")
    for suite in ("copy", "outer"):
        assert lab.plan(Request("twin", suites=suite)).track.name == "mus"
    save_suite(sampled(load_suites(["copy"], lab.root), 1), "part", lab.root)
    assert lab.plan(Request("twin", suites="part")).track.name == "mus"


def test_a_suite_s_track_must_be_one_that_exists(lab):
    (lab.root / "odd.yaml").write_text("instances: [units]\ntrack: muss\n")
    with pytest.raises(InputError, match=r"odd.yaml, line 2: .*muss"):
        lab.plan(Request("twin", suites="odd.yaml"))
    with pytest.raises(InputError, match="mixes suites of the mus and gmus tracks"):
        lab.plan(Request("twin", suites=["mus-smoke", "gmus-smoke"]))


def test_a_bench_stores_the_traits_of_its_track(lab):
    assert lab.bench("twin", track="mus").bench.traits["mus"].certificate == "minimal subset"
