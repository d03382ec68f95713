"""The speed-up on each family, and which families gain or lose by more than luck explains."""

import math
from dataclasses import dataclass

import numpy as np

from hacklab.common.words import Conclusion
from hacklab.results.analysis.inference import (
    ROUNDING,
    Floats,
    Interval,
    discoveries,
    t_test,
)
from hacklab.results.analysis.on_suite import SAME_WITHIN
from hacklab.results.analysis.pairing import Pairing, Sample

BORROWED = 4  # Degrees of freedom that an instance takes from others with the same answer.


@dataclass(frozen=True)
class FamilySpeedup:
    family: str
    speedup: float
    low: float | None  # The ends of the 95% interval; None if the runs cannot give one.
    high: float | None
    conclusion: Conclusion  # Faster or slower only if that holds with all families looked at.
    instances: int


def family_speedups(pairing: Pairing) -> list[FamilySpeedup]:
    """The largest speed-up first."""
    grid, sample = pairing.grid, pairing.sample
    family = grid.families.of[sample.instances]
    variances, freedom = _steadied(sample, grid.statuses.of[sample.instances])
    found = {}
    for number, name in enumerate(grid.families.names):
        if name and (inside := np.flatnonzero(family == number)).size:
            gains = sample.gains[inside]
            interval = _interval(gains, variances[inside], freedom[inside])
            if sample.ties[inside].mean() > 0.5:
                interval = Interval.unbounded(interval.mean)
            found[name] = interval, len(inside)
    clear = discoveries([interval.p for interval, _ in found.values()])
    lines = [
        FamilySpeedup(name, *interval.ratios, _conclusion(interval, is_clear), size)
        for (name, (interval, size)), is_clear in zip(found.items(), clear, strict=True)
    ]
    return sorted(lines, key=lambda each: -each.speedup)


def _steadied(sample: Sample, answers: np.ndarray) -> tuple[Floats, Floats]:
    """The variance of each instance's gain, and its degrees of freedom (0 with one scramble).

    Two or three scrambles say little about a variance, so each is drawn towards the mean of its
    kind, as in Smyth's moderated t-test. Satisfiable instances vary far more than the others.
    """
    own = sample.scrambles.astype(np.float64) - 1
    variances, freedom = sample.variances.copy(), own.copy()
    for answer in set(answers.tolist()):
        alike = (answers == answer) & (own > 0) & (sample.ties < 1)
        if (others := own[alike].sum() - own[alike]).any():
            borrowed, usual = np.minimum(others, BORROWED), sample.variances[alike].mean()
            freedom[alike] += borrowed
            variances[alike] += borrowed / freedom[alike] * (usual - variances[alike])
    return variances / sample.scrambles, freedom


def _interval(gains: Floats, variances: Floats, freedom: Floats) -> Interval:
    mean, size = float(gains.mean()), len(gains)
    if not freedom.all() and size > 1:  # With one scramble, only the instances' spread is known.
        variances, freedom = gains.var(ddof=1, keepdims=True) * size, np.array([size - 1.0])
    if not freedom.all() or variances.sum() < ROUNDING:
        return Interval.unbounded(mean)
    return t_test(mean, variances / size**2, freedom)


def _conclusion(interval: Interval, is_clear: bool) -> Conclusion:
    if not is_clear or abs(interval.mean) < math.log(SAME_WITHIN):
        return Conclusion.INCONCLUSIVE
    return Conclusion.FASTER if interval.mean > 0 else Conclusion.SLOWER
