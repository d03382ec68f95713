import random

from hacklab.formats.opb import read_opb
from hacklab.verifiers.pb_model import valued
from hacklab.verifiers.pb_search import quick_pb_model
from tests.formats.pb_problems import made, saved


def cases(folder, count):
    return [(case := made(seed), read_opb(saved(folder, case.text))) for seed in range(count)]


def test_every_assignment_is_valued_as_by_brute_force(tmp_path):
    kinds = set()
    for case, problem in cases(tmp_path, 500):
        for values, cost in case.costs():
            found = valued(problem, values)
            assert bool(found.fault) == (cost is None), case.text
            assert found.cost == (cost if case.head else None), case.text
            kinds.add((case.head, cost is None))
    assert len(kinds) == 8


def test_a_partial_assignment_passes_only_if_every_completion_does(tmp_path):
    rng, passed = random.Random(1), 0
    for case, problem in cases(tmp_path, 400):
        given = {name: rng.randrange(2) for name in case.names[1:]}
        found = valued(problem, given)
        if case.names and not found.fault and not case.top:
            passed += 1
            assert (found.missing, found.cost) == (case.names[0], None)
            assert all(case.cost(given | {case.names[0]: bit}) is not None for bit in (0, 1))
    assert passed > 20


def test_the_search_is_complete_on_small_problems(tmp_path):
    for case, problem in cases(tmp_path, 400):
        costs = case.model_costs()
        assert (quick_pb_model(problem) is not None) == bool(costs), case.text
        if costs and case.head:
            assert quick_pb_model(problem, costs[0]) is None
            assert quick_pb_model(problem, costs[0] + 1).cost == costs[0], case.text


def test_the_search_gives_up_on_a_hard_problem(tmp_path, monkeypatch):
    monkeypatch.setattr("hacklab.verifiers.pb_search.EFFORT", 5000)
    even = " ".join(f"+2 x{n}" for n in range(80))
    assert quick_pb_model(read_opb(saved(tmp_path, f"{even} = 81;"))) is None
