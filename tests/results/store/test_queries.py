from dataclasses import replace

import pytest

from hacklab.common.errors import InputError
from hacklab.common.words import Verdict
from hacklab.results.store.queries import outcome_of_bench, outcome_of_solvers
from hacklab.results.store.store import Store
from tests.results.made_up import bench, record, run, timed


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "results.sqlite") as store:
        yield store


def benched(store, runs, *solvers, **fields):
    solvers = solvers or dict.fromkeys(each.solver for each in runs)
    number = store.begin(bench(*solvers, **fields)).id
    store.add_all(runs, number)
    store.finish(number)
    return number


def speedups(outcome):
    return {each.solver: pytest.approx(each.speedup) for each in outcome.comparisons}


def test_solvers_from_separate_benches_meet(store):
    benched(store, timed(base=[8], a=[4]), command="bench a")
    benched(store, timed(base=[8], b=[2]), command="bench b")
    result = outcome_of_solvers(store, ["a", "b"])
    assert speedups(result) == {"a": 2, "b": 4}
    assert result.bench.command == "bench a\nbench b"
    assert speedups(outcome_of_solvers(store, ["b"], "a")) == {"b": 2}
    assert speedups(outcome_of_solvers(store, [])) == {"b": 4}
    assert [line.solver for line in outcome_of_solvers(store, ["base"]).summary] == ["base"]


def test_a_hack_keeps_the_base_runs_that_it_was_timed_beside(store):
    benched(store, timed(base=[8], a=[4]))
    benched(store, timed(base=[16, 5], b=[2, 5]))
    result = outcome_of_solvers(store, ["a"])
    assert (speedups(result), len(result.runs), result.reused) == ({"a": 2}, 2, 0)


def test_a_name_means_its_last_revision_and_old_benches_stay(store):
    first = benched(store, timed(base=[8], a=[4]))
    benched(store, timed(base=[8], edited=[1]), "base", replace(record("edited"), name="a"))
    assert speedups(outcome_of_solvers(store, ["a"])) == {"a": 8}
    assert speedups(outcome_of_bench(store, first)) == {"a": 2}


def test_reused_runs_are_said_to_be(store):
    old = store.runs_of(benched(store, timed(base=[8])))
    number = benched(store, timed(a=[4]), "base", "a")
    store.reuse(old, number)
    assert outcome_of_bench(store, number).reused == outcome_of_solvers(store, ["a"]).reused == 1


def test_a_later_bench_recalls_a_wrong_answer(store):
    benched(store, [run("base", "j"), run("a", "j", verdict=Verdict.WRONG)])
    later = outcome_of_bench(store, benched(store, timed(base=[8], a=[4])))
    assert "a was wrong on j in another bench." in [each.finding for each in later.warnings]


def test_runs_can_be_narrowed(store):
    benched(store, timed(base=[8, 8], a=[4, 1]))
    result = outcome_of_solvers(store, ["a"], keep=lambda each: each.instance == "i1")
    assert speedups(result) == {"a": 8}
    with pytest.raises(InputError, match="matches"):
        outcome_of_solvers(store, ["a"], keep=lambda each: False)


def test_a_bench_that_stopped_early_is_still_judged_by_its_own_method(store):
    benched(store, timed(base=[8], a=[4]), order=("id-i0", "id-i1"))
    assert outcome_of_solvers(store, ["a"]).to_json()["method"] == "betting"


def test_a_hack_that_never_ran_keeps_its_reason(store):
    benched(store, timed(base=[8], a=[4]), absent={"b": "it does not build"})
    assert outcome_of_solvers(store, ["a", "b"]).bench.absent == {"b": "it does not build"}


def test_a_second_phase_ranks_everyone(store):
    first = benched(store, timed(base=[9], a=[1], b=[2], c=[5]))
    second = benched(store, [run("a", "j", 80), run("b", "j", 70)], first_phase=first)
    ranks = {line.solver: line.rank for line in outcome_of_bench(store, second).summary}
    assert ranks == {"b": 1, "a": 2, "c": 3, "base": 4}


def test_missing_results_point_the_way(store):
    with pytest.raises(InputError, match="hacklab bench"):
        outcome_of_solvers(store, ["lbd"])
    benched(store, timed(base=[8], lbd=[4]))
    with pytest.raises(InputError, match="Did you mean 'lbd'"):
        outcome_of_solvers(store, ["lbdd"])
