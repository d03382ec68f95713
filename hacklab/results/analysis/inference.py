"""Tests and intervals for the mean of log-ratios, which assume no model of run times."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

ALPHA = 0.05
DRAWS = 9999
MOST_LISTED = 13  # Up to here, listing every flip takes fewer rows than DRAWS.
MOST_BLOCKS = 128
STAKES = np.array([-0.9, -0.7, -0.5, -0.3, -0.1, 0.1, 0.3, 0.5, 0.7, 0.9])
ROUNDING = 1e-12


class Estimate(NamedTuple):
    """A mean log-ratio, its 95% interval (an end may be infinite), and the p of "no effect"."""

    mean: float
    low: float
    high: float
    p: float


def sign_flip(gains: Floats) -> Estimate:
    """Test the mean against what it would be if each unit's sign were a coin toss.

    Flipping a subset lowers the sum exactly when the subset's mean is positive, so the subsets'
    means give both p and the shifts that the test does not reject. Very many units are flipped
    in blocks, which keeps the test exact and its cost flat.
    """
    block = np.arange(len(gains)) % MOST_BLOCKS
    sums, sizes = np.bincount(block, gains), np.bincount(block)
    subsets = _subsets(len(sums))
    means = np.sort(subsets @ sums / (subsets @ sizes))
    means[np.abs(means) < ROUNDING] = 0
    rarer = min(np.count_nonzero(means <= 0), np.count_nonzero(means >= 0))
    p = min(1.0, 2 * (1 + int(rarer)) / (len(means) + 1))
    cut = int(ALPHA / 2 * (len(means) + 1))
    low, high = (means[cut - 1], means[-cut]) if cut else (-np.inf, np.inf)
    return Estimate(float(gains.mean()), float(low), float(high), p)


@lru_cache(maxsize=4)
def _subsets(count: int) -> Floats:
    if count <= MOST_LISTED:
        rows = (np.arange(2**count)[:, None] >> np.arange(count)) & 1
    else:
        rows = np.random.default_rng(0).integers(0, 2, (DRAWS, count))
    return np.asarray(rows[rows.any(axis=1)], dtype=np.float64)


def fewest_units(comparisons: int) -> int:
    """With fewer units than this, even a clean sweep is not significant after the correction."""
    return int(np.ceil(np.log2(2 * max(comparisons, 1) / ALPHA)))


def betting(gains: Floats) -> Estimate:
    """An estimate that holds however often one looks, for units in an order fixed beforehand.

    Gamblers stake fixed shares of their wealth on each gain, clipped to [-1, 1], lying above or
    below a candidate mean. If the candidate is true the game is fair, and their mean wealth ever
    reaches 1 / ALPHA with a chance of at most ALPHA.
    """
    clipped = np.clip(gains, -1, 1)
    wealth = _log_wealth(clipped, 0.0)
    p = min(1.0, float(np.exp(-wealth.max())))
    # Where the evidence peaked, the mean has the sign of the bets that won.
    seen = clipped[: int(wealth.argmax()) + 1]
    mean = float(clipped.mean())
    if p <= ALPHA and mean * seen.mean() <= 0:
        mean = float(seen.mean())
    low, high = _edge(clipped, mean, -1.0), _edge(clipped, mean, 1.0)
    return Estimate(mean, low, high, p)


def _log_wealth(clipped: Floats, candidate: float) -> Floats:
    winnings = np.outer(STAKES, (clipped - candidate) / (1 + abs(candidate)))
    each = np.cumsum(np.log1p(winnings), axis=1)
    return np.asarray(np.logaddexp.reduce(each, axis=0) - np.log(len(STAKES)))


def _edge(clipped: Floats, inside: float, outside: float) -> float:
    """The last candidate on the way out that the bets have never ruled out."""

    def ruled_out(candidate: float) -> bool:
        return bool(_log_wealth(clipped, candidate).max() >= -np.log(ALPHA))

    if not ruled_out(outside):
        return outside * np.inf
    for _ in range(16):
        middle = (inside + outside) / 2
        inside, outside = (inside, middle) if ruled_out(middle) else (middle, outside)
    return inside


def holm(ps: Sequence[float]) -> list[float]:
    """Each p, adjusted so that ALPHA bounds the chance of any false claim among them all."""
    adjusted, highest = [1.0] * len(ps), 0.0
    for done, index in enumerate(sorted(range(len(ps)), key=ps.__getitem__)):
        highest = max(highest, (len(ps) - done) * ps[index])
        adjusted[index] = min(1.0, highest)
    return adjusted
