"""Tests and intervals for the mean of log-ratios."""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

ALPHA = 0.05
DRAWS = 9999
MOST_LISTED = 13  # Up to here, listing every flip takes fewer rows than DRAWS.
MOST_BLOCKS = 128
STAKES = np.array([-0.9, -0.7, -0.5, -0.3, -0.1, 0.1, 0.3, 0.5, 0.7, 0.9])
ROUNDING = 1e-12
LEAST_FREEDOM, PARTS_FOR_A_DEGREE = 5, 4
MOST_FREEDOM = 500  # Beyond this, Student's distribution hardly changes.


class Interval(NamedTuple):
    """A mean log-ratio, its 95% interval (an end may be infinite), and the p of "no effect"."""

    mean: float
    low: float
    high: float
    p: float

    @classmethod
    def unbounded(cls, mean: float) -> "Interval":
        return cls(mean, -math.inf, math.inf, 1.0)

    @property
    def ratios(self) -> tuple[float, float | None, float | None]:
        """The speed-up and its ends. An end too far out for a float is no end."""
        low, high = (math.exp(end) if abs(end) < 700 else None for end in (self.low, self.high))
        return math.exp(self.mean), low, high


def t_test(mean: float, variances: Floats, freedom: NDArray[Any], alpha: float = ALPHA) -> Interval:
    """Student's t-test for a mean whose variance is a sum of parts, each estimated by itself.

    `freedom` holds each part's degrees of freedom. Those of the sum are Satterthwaite's.
    """
    error = math.sqrt(variances.sum())
    joint = variances.sum() ** 2 / (variances**2 / freedom).sum()
    # Among many rough estimates one is often large by luck, and the formula then counts it alone.
    fewest = min(np.count_nonzero(variances) / PARTS_FOR_A_DEGREE, LEAST_FREEDOM)
    joint = min(round(float(max(joint, fewest)), 1), MOST_FREEDOM)
    margin = error * _critical_t(joint, alpha)
    return Interval(mean, mean - margin, mean + margin, _t_tails(abs(mean) / error, joint))


def _t_tails(t: float, freedom: float) -> float:
    """The chance that |T| exceeds t. If T = √n tan θ, the density of θ is as cos(θ) ** (n - 1)."""
    nodes, weights = _quadrature()
    half = (math.pi / 2 - math.atan(t / math.sqrt(freedom))) / 2
    area = half * float(weights @ np.sin(half * (nodes + 1)) ** (freedom - 1))
    scale = math.exp(math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)) / math.sqrt(math.pi)
    return min(1.0, 2 * scale * area)


@cache
def _quadrature() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(48)


@cache
def _critical_t(freedom: float, alpha: float) -> float:
    low, high = 0.0, 2 / alpha
    for _ in range(28):
        middle = (low + high) / 2
        low, high = (middle, high) if _t_tails(middle, freedom) > alpha else (low, middle)
    return high


def sign_flip(gains: Floats, weights: Floats | None = None, alpha: float = ALPHA) -> Interval:
    """Test the mean against what it would be if each unit's sign were a coin toss.

    Flipping a subset lowers the sum exactly when the subset's mean is positive, so the subsets'
    means give both p and the shifts that the test does not reject. Very many units are flipped
    in blocks, which keeps the test exact and its cost flat.
    """
    block = np.arange(len(gains)) % MOST_BLOCKS
    weights = np.ones(len(gains)) if weights is None else weights
    sums, sizes = np.bincount(block, gains * weights), np.bincount(block, weights)
    subsets = _subsets(len(sums))
    means = np.sort(subsets @ sums / (subsets @ sizes))
    means[np.abs(means) < ROUNDING] = 0
    rarer = min(np.count_nonzero(means <= 0), np.count_nonzero(means >= 0))
    p = min(1.0, 2 * (1 + int(rarer)) / (len(means) + 1))
    cut = int(alpha / 2 * (len(means) + 1))
    low, high = (means[cut - 1], means[-cut]) if cut else (-np.inf, np.inf)
    return Interval(float(sums.sum() / sizes.sum()), float(low), float(high), p)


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


def betting(gains: Floats, alpha: float = ALPHA) -> Interval:
    """An estimate that holds however often one looks, for units in an order fixed beforehand.

    Gamblers stake fixed shares of their wealth on each gain, clipped to [-1, 1], lying above or
    below a candidate mean. If the candidate is true the game is fair, and their mean wealth ever
    reaches 1 / alpha with a chance of at most alpha.
    """
    clipped = np.clip(gains, -1, 1)
    wealth = _log_wealth(clipped, 0.0)
    p = min(1.0, float(np.exp(-wealth.max())))
    # Where the evidence peaked, the mean has the sign of the bets that won.
    seen = clipped[: int(wealth.argmax()) + 1]
    mean = float(clipped.mean())
    if p <= alpha and mean * seen.mean() <= 0:
        mean = float(seen.mean())
    low, high = _edge(clipped, mean, -1.0, alpha), _edge(clipped, mean, 1.0, alpha)
    return Interval(mean, low, high, p)


def _log_wealth(clipped: Floats, candidate: float) -> Floats:
    winnings = np.outer(STAKES, (clipped - candidate) / (1 + abs(candidate)))
    each = np.cumsum(np.log1p(winnings), axis=1)
    return np.asarray(np.logaddexp.reduce(each, axis=0) - np.log(len(STAKES)))


def _edge(clipped: Floats, inside: float, outside: float, alpha: float) -> float:
    """The last candidate on the way out that the bets have never ruled out."""

    def ruled_out(candidate: float) -> bool:
        return bool(_log_wealth(clipped, candidate).max() >= -np.log(alpha))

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


def discoveries(ps: Sequence[float]) -> list[bool]:
    """Which to name, so that on average at most ALPHA of those named are false.

    This is Benjamini and Hochberg's rule. If nothing is real, it names any with chance ALPHA.
    """
    passing = [p for rank, p in enumerate(sorted(ps), start=1) if p <= ALPHA * rank / len(ps)]
    return [bool(passing) and p <= passing[-1] for p in ps]
