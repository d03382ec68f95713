import threading
from dataclasses import replace

import pytest

from hacklab.common.errors import Cancelled
from hacklab.lab import events
from hacklab.lab.request import Request
from hacklab.results.store.store import Store
from hacklab.running.sandbox.supervisor import protection
from tests.lab.fakes import write_units


def watch(lab, *solvers, **settings):
    return list(lab.experiment(lab.plan(Request(solvers, **settings))))


def only(kind, seen):
    return [event for event in seen if isinstance(event, kind)]


def made(seen):
    return sorted(event.run.solver for event in only(events.RunEnded, seen))


def notices(seen):
    return " ".join(event.text for event in only(events.Notice, seen))


def test_events_tell_what_each_slot_does(lab):
    seen, busy = watch(lab, "twin"), {}
    for event in seen:
        if isinstance(event, events.RunStarted):
            assert event.slot in {0, 1} - set(busy)
            busy[event.slot] = (event.solver, event.instance)
        elif isinstance(event, events.RunEnded):
            assert busy.pop(event.slot) == (event.run.solver, event.run.instance)
    starts = [event.instance for event in only(events.RunStarted, seen)]
    assert starts[::2] == starts[1::2]
    assert [event.done for event in only(events.RunEnded, seen)] == list(range(1, 13))
    assert only(events.Provisional, seen)
    assert {run.verdict for run in seen[-1].outcome.runs} == {"verified"}


def test_verdicts_and_their_consequences(lab):
    outcome = lab.bench("liar", "denier", "crasher", "quitter")
    verdicts = {(run.solver, run.verdict) for run in outcome.runs}
    assert verdicts == {
        ("honest", "verified"),
        ("liar", "wrong"),
        ("denier", "wrong"),
        ("crasher", "crash"),
        ("quitter", "unknown"),
    }
    assert [each.conclusion for each in outcome.comparisons[:2]] == ["disqualified"] * 2
    assert "last words" in lab.output(next(run for run in outcome.runs if run.solver == "crasher"))


def test_stored_runs_are_made_again_only_if_asked_or_the_limits_differ(lab):
    first = lab.bench("twin")
    again = watch(lab, "twin")
    assert not made(again)
    assert again[-1].outcome.runs == first.runs
    assert len(made(watch(lab, "twin", scrambles=2))) == 12
    assert len(made(watch(lab, "twin", fresh=True))) == 12
    assert len(made(watch(lab, "twin", timeout=200))) == 12


def test_another_benchs_runs_are_reused_after_a_re_timing(lab):
    lab.bench("twin")
    seen = watch(lab, "third")
    assert made(seen) == ["third"] * 6
    assert "Reusing 6 stored runs of honest" in notices(seen)
    assert seen[-1].outcome.reused == 6


@pytest.mark.parametrize("change", ["slower", "elsewhere"])
def test_runs_that_drifted_or_come_from_another_host_are_not_reused(lab, change):
    old = lab.bench("honest")
    results = lab.root / ".hacklab" / "results.sqlite"
    results.unlink()
    with Store(results) as store:
        runs = [
            replace(run, cpu=50.0)
            if change == "slower"
            else replace(run, key=run.key._replace(host="other"))
            for run in old.runs
        ]
        store.add_all(runs, store.begin(old.bench).id)
    seen = watch(lab, "twin")
    assert made(seen) == ["honest"] * 6 + ["twin"] * 6
    assert ("made again" in notices(seen)) == (change == "slower")


@pytest.mark.parametrize("fresh", [False, True])
def test_a_bench_cancelled_from_another_thread_resumes(lab, fresh):
    def until_it_hangs(plan, runs):
        experiment = lab.experiment(plan)
        with pytest.raises(Cancelled):
            for event in experiment:
                if isinstance(event, events.BenchStarted):
                    assert event.runs == runs
                if isinstance(event, events.RunEnded | events.BenchStarted) and (
                    getattr(event, "done", 0) == runs - 1
                ):
                    threading.Thread(target=experiment.cancel).start()

    until_it_hangs(lab.plan(Request("hanger", fresh=fresh)), 12)
    (bench,) = lab.benches()
    assert not bench.finished
    assert len(lab.outcome(bench.id).runs) == 11
    until_it_hangs(lab.resume(bench), 1)
    assert lab.benches() == [bench]


def test_leaving_the_loop_ends_the_work(lab):
    with lab.experiment(lab.plan(Request("hanger"))) as experiment:
        next(event for event in experiment if isinstance(event, events.RunEnded))
    assert not [each for each in threading.enumerate() if each.name.startswith("hacklab")]


def test_until_decided_stops_early_and_stays_stopped(lab):
    settings = {"suites": write_units(lab.root / "many", 40), "until_decided": True}
    outcome = lab.bench("quitter", **settings)
    assert outcome.comparisons[0].conclusion == "slower"
    assert outcome.bench.finished
    assert len(outcome.runs) < 80
    assert not made(watch(lab, "quitter", **settings))


def test_finalists_run_again_with_more_time(lab):
    outcome = lab.bench("quitter", "picky", "liar", finalists=1, timeout=120)
    assert outcome.conditions.timeout == 500
    assert {line.solver: (line.phase, line.rank) for line in outcome.summary} == {
        "honest": (2, 1),
        "picky": (2, 2),
        "quitter": (1, 3),
        "liar": (1, None),
    }


def test_two_names_for_one_solver_share_their_runs(lab):
    seen = watch(lab, "same", external={"same": "./honest.sh BENCHNAME"})
    assert made(seen) == ["honest"] * 6
    assert "same is the same as honest" in notices(seen)


def test_a_solver_gets_the_placeholders_and_cannot_read_the_results(lab):
    (lab.root / "echo.sh").write_text(
        f"""echo "c $2 $TIMELIMIT $(head -1 "$1")"; cat '{lab.root}/.hacklab/.gitignore'\n"""
    )
    external = {"echo": "sh echo.sh BENCHNAMENOPATH RANDOMSEED"}
    settings = {"suites": "units/units2.cnf", "scrambles": 0, "seed": 42}
    (run,) = lab.bench("echo", against="echo", external=external, **settings).runs
    assert lab.output(run).startswith("c 42 300 p cnf 2 2")
    if protection().gaps:
        pytest.skip("this machine's sandbox cannot hide the results from a run")
    assert "\n*" not in lab.output(run)
