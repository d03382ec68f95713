"""Whether a speed-up changes with the length of the run. A competition's runs are far longer."""

import math
from dataclasses import dataclass

import numpy as np

from hacklab.results.analysis.inference import ALPHA, ROUNDING, t_test
from hacklab.results.analysis.pairing import Pairing

FEWEST_INSTANCES = 6
LEAST_SPAN = 1.5  # How many times as long the longer half must be, for there to be two kinds.
LEAST_DIFFERENCE = 1.1


@dataclass(frozen=True)
class Trend:
    """The speed-up on the shorter half of the instances, and on the longer."""

    seconds: float  # The length that divides them.
    shorter: float
    longer: float
    clear: bool  # The two differ by more than luck and the choice of families explain.


def trend(pairing: Pairing) -> Trend | None:
    grid, sample = pairing.grid, pairing.sample
    timed = sample.ties <= 0.5
    if timed.sum() < FEWEST_INSTANCES:
        return None
    # By both solvers' times: where one side alone was unlucky, the other is bound to look good.
    middle = grid.log_cost[[pairing.row, pairing.against]].mean(axis=0)
    lengths = grid.by_instance(middle, pairing.pairs)[1][timed]
    median = float(np.median(lengths))
    longer = lengths > median
    if not longer.any() or lengths[longer].mean() - lengths[~longer].mean() < math.log(LEAST_SPAN):
        return None
    half, gains = longer.astype(np.intp), sample.gains[timed]
    weights = sample.weights[timed] / np.bincount(half, sample.weights[timed])[half]
    means = np.bincount(half, weights * gains)
    difference = float(means[1] - means[0])

    # Instances of one family go together, so the error is summed over whole units.
    units = np.unique(pairing.units(sample.instances)[timed], return_inverse=True)[1]
    errors = np.bincount(units, np.where(longer, 1, -1) * weights * (gains - means[half]))
    freedom = np.array([len(errors) - 2.0])
    clear = bool(freedom[0] > 0) and abs(difference) >= math.log(LEAST_DIFFERENCE)
    if clear:
        variance = (errors @ errors + ROUNDING) * len(errors) / freedom
        clear = t_test(difference, variance, freedom).p <= ALPHA
    return Trend(math.exp(median), math.exp(means[0]), math.exp(means[1]), clear)
