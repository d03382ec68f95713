from itertools import pairwise
from random import Random

import pytest

from base_solver import Solver
from base_solver.tracks.pb import encode, unary
from base_solver.tracks.pb.adders import Adders, adders_size
from base_solver.tracks.pb.bdd import build_bdd, encode_bdd
from base_solver.tracks.pb.formula import Formula
from base_solver.tracks.pb.linear import AtLeast, at_least, implied_units, total
from base_solver.tracks.pb.sorters import Sorters, choose_radices, sorters_size
from tests.base_solver.tracks.pb.problems import assignments, weight_in, weighted


def new_formula(variables):
    return Formula(Solver(), variables)


def cases(count, longest=7):
    for seed in range(count):
        random = Random(seed)
        terms = weighted(random, random.randint(1, longest))
        reachable = sum(weight for weight, _ in terms if random.random() < 0.5)
        yield random, terms, max(0, min(reachable - random.randrange(2), total(terms) - 1))


def assert_bounds(formula, terms, bound, assumptions):
    for true in assignments(len(terms)):
        is_within = weight_in(true, terms) <= bound
        assert formula.solver.solve([*true, *assumptions]) is is_within, (terms, bound, true)


def test_a_bdd_allows_exactly_the_sums_within_the_bound():
    for _, terms, bound in cases(150):
        formula = new_formula(len(terms))
        exceeds = encode_bdd(formula, terms, build_bdd(terms, bound, 1000))
        assert_bounds(formula, terms, bound, [-exceeds])


def test_a_bdd_shares_nodes_and_gives_up_when_too_large():
    powers = [(2**i, i + 1) for i in reversed(range(3000))]
    assert len(build_bdd(powers, 2**3000 // 3, 10_000)) < 3000
    assert build_bdd([(1, v) for v in range(1, 101)], 50, 1000) is None


@pytest.mark.parametrize("kind", ["sorters", "adders"])
def test_a_network_serves_its_bound_and_lower_ones(kind):
    for random, terms, bound in cases(70, longest=6):
        formula = new_formula(len(terms))
        if kind == "sorters":
            network = Sorters(formula, terms, bound, choose_radices(terms))
        else:
            network = Adders(formula, terms)
        for lower in (bound, random.randint(0, bound)):
            tare, exceeds = network.at_most(lower)
            assert_bounds(formula, terms, lower, [*tare, -exceeds])


def test_the_radices_follow_the_weights():
    assert choose_radices([(weight, 1) for weight in [1, 3, 15] * 9]) == [3, 5]


def test_estimated_sizes_are_near_the_real_ones():
    random = Random(0)
    for most in (1, 20, 10**4):
        terms = [(random.randint(1, most), v) for v in range(1, 151)]
        bound, radices = total(terms) // 3, choose_radices(terms)
        sorters, adders = new_formula(150), new_formula(150)
        Sorters(sorters, terms, bound, radices)
        Adders(adders, terms)
        assert 0.5 < sorters.length / sorters_size(terms, bound, radices) < 2
        assert 0.5 < adders.length / adders_size(terms) < 2


@pytest.mark.parametrize("kind", ["network", "totaliser"])
def test_an_output_is_forced_exactly_when_more_inputs_are_true(kind, monkeypatch):
    monkeypatch.setattr(unary, "LARGEST_DIRECT_MERGE", 1)
    random = Random(1)
    for size in [*range(1, 36), 70]:
        formula, inputs = new_formula(size), list(range(1, size + 1))
        limit = random.randint(1, size + 2)
        if kind == "network":
            outputs = unary.count(formula, inputs, limit)
        else:
            totaliser = unary.Totaliser(formula, inputs)
            totaliser.grow(limit // 2)
            outputs = totaliser.grow(limit)
        assert len(outputs) == min(size, limit)
        for index, output in enumerate(outputs):
            for _ in range(3):
                true = random.sample(inputs, index + 1)
                assert formula.solver.solve([*true, -output]) is False
                assert formula.solver.solve([*true[1:], -output]) is True


def test_the_normal_form_has_the_same_solutions():
    for random, terms, bound in cases(200, longest=5):
        size = len(terms)
        terms += [(-weight, random.choice(terms)[1]) for weight, _ in terms[::2]]
        terms += [(2, -terms[0][1])]
        degree = bound // random.choice([1, 3, -3])
        normal = at_least(terms, degree)
        assert all(0 < weight <= normal.degree for weight, _ in normal.terms)
        assert all(a >= b for (a, _), (b, _) in pairwise(normal.terms))
        for true in assignments(size):
            holds = weight_in(true, terms) >= degree
            assert (weight_in(true, normal.terms) >= normal.degree) is holds


def test_weights_are_saturated_and_divided():
    assert at_least([(100, 1), (6, 2), (4, 3), (-2, 4)], 5) == (
        [(4, 1), (3, 2), (2, 3), (1, -4)],
        4,
    )


def test_units_propagate_through_inequalities():
    chain = [AtLeast([(2, -1), (1, 2), (1, 3), (1, 4)], 2), AtLeast([(3, 1), (1, 5), (1, 6)], 3)]
    assert implied_units([*chain, AtLeast([(1, -2)], 1)]) == {1, -2, 3, 4}


@pytest.mark.parametrize(
    ("size", "most", "degree", "budget", "chosen"),
    [
        (30, 1, 1, 10**6, "clauses"),
        (5, 1, 4, 10**6, "clauses"),
        (40, 1, 39, 10**6, "bdds"),
        (300, 1, 150, 10**6, "sorters"),
        (40, 10**4, 10**5, 10**6, "sorters"),
        (200, 100, 5000, 0, "adders"),
    ],
)
def test_each_encoding_is_chosen_where_it_fits(size, most, degree, budget, chosen):
    random = Random(2)
    terms = [(random.randint(1, most), v) for v in range(1, size + 1)]
    formula = new_formula(size)
    encode.encode(formula, at_least(terms, degree), budget)
    assert formula.encodings == {chosen: 1}
    for _ in range(10):
        random.shuffle(terms)
        true = {-v for _, v in terms}
        for _, v in terms:
            is_enough = weight_in(true, terms) >= degree
            assert formula.solver.solve(true) is is_enough
            if is_enough:
                break
            true ^= {v, -v}
