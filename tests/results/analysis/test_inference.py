"""Error rates on simulated run times. Bounds are about three standard errors wide."""

from itertools import product

import numpy as np
import pytest

from hacklab.results.analysis.inference import (
    ALPHA,
    betting,
    fewest_units,
    holm,
    sign_flip,
    t_test,
)


def gains(rng, instances, speedup=1.0, copies=3):
    """Log-normal hardness and luck, under a limit that cuts off a fifth of the base's runs."""
    limit = 0.8416 * np.hypot(1.5, 1)
    logs = rng.normal(0, 1.5, (instances, 1)) + rng.normal(0, 1, (2, instances, copies))
    logs[1] -= np.log(speedup)
    base, hack = np.where(logs > limit, limit + np.log(2), logs)
    return (base - hack).mean(axis=1)


def rate(trials, happens):
    rng = np.random.default_rng(1)
    return np.mean([happens(rng) for _ in range(trials)])


def test_p_is_the_share_of_flips_as_extreme():
    data = np.array([0.9, -0.2, 0.4, 0.7, 0.0, 0.35, -0.6, 1.1])
    sums = np.array(list(product((1, -1), repeat=8))) @ data
    assert sign_flip(data).p == pytest.approx(np.mean(np.abs(sums) >= data.sum() - 1e-9))


@pytest.mark.parametrize(("parts", "critical"), [(2, 12.706), (8, 4.303), (20, 2.571), (99, 2.571)])
def test_one_large_variance_among_many_keeps_some_degrees_of_freedom(parts, critical):
    """The critical values are Student's for 1, 2 and 5 degrees."""
    variances = np.array([1.0] + [1e-9] * (parts - 1))
    assert t_test(0, variances, np.ones(parts)).high == pytest.approx(critical, abs=0.002)


@pytest.mark.parametrize("comparisons", [1, 2, 10, 30])
def test_the_fewest_units_are_just_enough(comparisons):
    fewest = fewest_units(comparisons)
    assert sign_flip(np.ones(fewest)).p <= ALPHA / comparisons < sign_flip(np.ones(fewest - 1)).p


@pytest.mark.parametrize(("instances", "trials"), [(12, 1000), (40, 1000), (500, 600)])
def test_no_effect_is_called_one_time_in_twenty(instances, trials):
    assert 0.025 < rate(trials, lambda rng: sign_flip(gains(rng, instances)).p <= ALPHA) < 0.075


@pytest.mark.parametrize(("speedup", "least", "most"), [(1.3, 0.39, 0.57), (2, 0.97, 1)])
def test_power_on_forty_instances(speedup, least, most):
    assert least < rate(300, lambda rng: sign_flip(gains(rng, 40, speedup)).p <= ALPHA) <= most


@pytest.mark.parametrize("test", [sign_flip, betting])
def test_the_interval_excludes_no_effect_exactly_when_p_is_small(test):
    rng = np.random.default_rng(2)
    estimates = [test(gains(rng, count, 1.5)) for count in range(1, 120)]
    assert {each.p <= ALPHA for each in estimates} == {True, False}
    for each in estimates:
        assert (each.p <= ALPHA) == (each.low > 0 or each.high < 0)
        assert each.low <= each.mean <= each.high


def test_peeking_fools_the_fixed_test_but_not_the_bets():
    def peeks(rng):
        data = gains(rng, 100)
        return any(sign_flip(data[:seen]).p <= ALPHA for seen in (10, 30, 60, 100))

    assert rate(150, peeks) > 0.09
    assert rate(400, lambda rng: betting(gains(rng, 100)).p <= ALPHA) < ALPHA


def test_bets_find_a_doubling_early():
    assert rate(100, lambda rng: betting(gains(rng, 25, 2)).p <= ALPHA) > 0.6


def test_the_bets_interval_holds_the_true_mean():
    def holds(rng):
        estimate = betting(rng.uniform(-0.4, 1, 60))
        return estimate.low <= 0.3 <= estimate.high < 1

    assert rate(150, holds) > 0.95


def test_holm():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])


def test_ten_placebos_give_a_false_claim_one_time_in_twenty():
    def claims(rng):
        return min(holm([sign_flip(gains(rng, 11)).p for _ in range(10)])) <= ALPHA

    assert rate(300, claims) < 0.085
