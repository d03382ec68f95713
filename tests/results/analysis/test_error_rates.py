"""How often each claim is made on simulated benches. Bounds are about 3 standard errors wide."""

from collections import Counter

import numpy as np
import pytest

from hacklab.common.words import Answer
from hacklab.results.analysis.comparison import compare
from tests.results.made_up import outcome, run

FAMILIES, SIZES = 12, 2
FAMILY = np.repeat(np.arange(FAMILIES), SIZES)
SATISFIABLE = FAMILY % 4 == 0
# The standard deviation of a run's log time, as measured on real instances.
LUCK = np.where(SATISFIABLE, 0.43, 0.17)
# A few families gain a lot and most lose a little, for a mean of exactly 1×.
UNEVEN = np.array([0.9, 1.2, 0.6, *[-0.3] * 9])
CHANGES = ("faster", "slower")


def simulate(effects, trials, scrambles=2, hacks=1, **bench):
    """The comparisons of each bench. `effects` gives each family's true log gain, from an rng."""
    names = ["base", *(f"hack{number}" for number in range(hacks))]
    runs = [
        run(name, f"{i:02}", scramble=k + 1, family=str(family), answer=answer)
        for name in names
        for i, (family, answer) in enumerate(zip(FAMILY, answers(), strict=True))
        for k in range(scrambles)
    ]
    # Only the times differ from trial to trial, so the grid is made once.
    made, rng = outcome(runs, **bench), np.random.default_rng(1)
    grid, instance = made.grid, made.grid.instance
    for _ in range(trials):
        hardness = 1.5 * (instance % SIZES) + rng.normal(0, 0.3, len(FAMILY))[instance]
        grid.log_cost = hardness + rng.normal(0, LUCK[instance], grid.present.shape)
        grid.log_cost[1:] -= effects(rng)[FAMILY[instance]]
        yield compare(grid, made.bench)


def answers():
    return [Answer.SAT if satisfiable else Answer.UNSAT for satisfiable in SATISFIABLE]


def rates(effects, trials, **design):
    """The share of benches in which each kind of claim is made about any hack."""
    made = Counter()
    for found in simulate(effects, trials, **design):
        made["suite"] += any(each.on_suite.conclusion in CHANGES for each in found)
        made["beyond"] += any(each.conclusion in CHANGES for each in found)
        made["family"] += any(each.conclusion in CHANGES for each in found[0].families)
        made["trend"] += bool(found[0].trend and found[0].trend.clear)
    return {claim: times / trials for claim, times in made.items()}


@pytest.mark.parametrize("scrambles", [1, 2, 3])
def test_a_placebo_is_called_a_change_one_time_in_twenty(scrambles):
    found = rates(lambda _: np.zeros(FAMILIES), 200, scrambles=scrambles)
    assert found["suite"] > 0
    assert max(found.values()) < 0.095


@pytest.mark.parametrize("scrambles", [1, 2])
def test_uneven_effects_with_a_mean_of_one_are_no_gain(scrambles):
    found = rates(lambda _: UNEVEN, 150, scrambles=scrambles)
    assert max(found["suite"], found["beyond"], found["trend"]) < 0.1


def test_an_uneven_gain_is_found_on_the_suite_but_not_claimed_beyond_it():
    found = rates(lambda _: UNEVEN + np.log(1.3), 60)
    assert found["suite"] > 0.85
    assert found["family"] > 0.9
    assert found["beyond"] < 0.2


def test_a_lucky_choice_of_families_is_not_claimed_beyond_the_suite():
    found = rates(lambda rng: rng.normal(0, 0.5, FAMILIES), 150)
    assert found["beyond"] < 0.1
    assert found["suite"] > 0.3  # On each of these suites, the hack really does differ.


def test_five_placebos_together_give_a_false_claim_one_time_in_twenty():
    found = rates(lambda _: np.zeros(FAMILIES), 80, hacks=5)
    assert max(found["suite"], found["beyond"]) < 0.125


def test_a_bench_that_may_stop_early_keeps_the_error_rate():
    order = tuple(f"id-{i:02}" for i in np.random.default_rng(0).permutation(len(FAMILY)))
    for unrun in ((), ("id-unrun",)):  # At its end, and at the last look before it.
        assert rates(lambda _: UNEVEN, 40, order=order + unrun, copies=2)["suite"] <= 0.1


def test_the_intervals_hold_the_true_speed_ups():
    effects, suite, families = UNEVEN + 0.3, [], []
    for (found,) in simulate(lambda _: effects, 150):
        suite.append(found.on_suite.low < np.exp(effects.mean()) < found.on_suite.high)
        families += [e.low < np.exp(effects[int(e.family)]) < e.high for e in found.families]
    assert 0.9 < np.mean(suite) < 1
    assert 0.93 < np.mean(families) < 0.99
