"""How many more runs would probably settle an inconclusive comparison."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from hacklab.results.analysis.grid import grouped
from hacklab.results.analysis.inference import ALPHA, ROUNDING, fewest_units
from hacklab.results.analysis.pairing import Pairing

POWER = 0.8
SMALLEST_EFFECT = math.log(1.05)  # An effect that looks smaller is planned for as this.
LEAST_GROWTH = 1.5
MOST_SCRAMBLES = 30
USUAL_SCRAMBLES = 3


@dataclass(frozen=True)
class More:
    """Either `scrambles` on the same suite, or a suite of `instances` (in `families`)."""

    runs: int  # Beyond those made, counting both solvers.
    scrambles: int | None = None
    instances: int | None = None
    families: int | None = None


def scrambles_needed(pairing: Pairing) -> int | None:
    """How many scrambles would probably settle the claim about this suite; None if too many."""
    sample = pairing.sample
    if (sample.scrambles > 1).mean() < 0.5:  # Luck cannot be told from real differences yet.
        return USUAL_SCRAMBLES
    effect = max(abs(float(sample.weights @ sample.gains)), SMALLEST_EFFECT)
    sigmas = _sigmas(len(sample.instances), max(pairing.grid.rivals, 1))
    enough = float(sample.weights**2 @ sample.variances) * (sigmas / effect) ** 2
    scrambles = math.ceil(max(enough, LEAST_GROWTH * float(sample.scrambles.mean())))
    return scrambles if scrambles <= MOST_SCRAMBLES else None


def more_needed(pairing: Pairing, comparisons: int) -> More | None:
    """For the claim beyond the suite. None if every unit was a tie, as more would be too."""
    gains = pairing.by_unit(pairing.gains, pairing.pairs)
    if np.abs(gains).max() < ROUNDING:
        return None
    pairs, instances = int(pairing.pairs.sum()), len(pairing.instance_gains()[0])
    copies, units = pairs / instances, len(gains)
    variance = float(gains.var(ddof=1)) if units > 1 else float(gains[0] ** 2)
    effect = max(abs(float(gains.mean())), SMALLEST_EFFECT)

    # Ties carry no sign, so they do not help towards the fewest units that a conclusion takes.
    signed = int(np.count_nonzero(np.abs(gains) >= ROUNDING))
    growth = (fewest_units(comparisons) + 1) / signed
    if signed >= fewest_units(comparisons):
        bearable = units * (effect / _sigmas(units, comparisons)) ** 2
        if scrambles := _scrambles(pairing, variance, bearable, copies):
            return More(2 * (scrambles * instances - pairs), scrambles=scrambles)

    enough = _units_needed(variance, effect, comparisons)
    wanted = math.ceil(max(enough, units * growth, units * LEAST_GROWTH))
    larger = math.ceil(instances * wanted / units)
    return More(
        2 * round((larger - instances) * copies),
        instances=larger,
        families=wanted if pairing.by_family else None,
    )


def _sigmas(units: int, comparisons: int) -> float:
    """How many standard errors an effect must span to be found with POWER."""
    z = NormalDist().inv_cdf(1 - ALPHA / 2 / comparisons)
    student = z + (z**3 + z) / (4 * max(units - 1, 1))
    return student + NormalDist().inv_cdf(POWER)


def _units_needed(variance: float, effect: float, comparisons: int) -> int:
    units = max(2, math.floor(variance * (_sigmas(10**9, comparisons) / effect) ** 2))
    while units < variance * (_sigmas(units, comparisons) / effect) ** 2:
        units += 1
    return units


def _scrambles(pairing: Pairing, variance: float, bearable: float, copies: float) -> int | None:
    """How many scrambles bring the units' variance down to what is bearable, if any do.

    Scrambles shrink only the luck within an instance, not real differences between units.
    """
    if copies < 2:  # Luck cannot be told from real differences yet.
        return USUAL_SCRAMBLES if variance / USUAL_SCRAMBLES <= bearable else None
    luck = min(_luck(pairing), variance)
    room = bearable - (variance - luck)
    if room <= 0 or luck < ROUNDING:
        return None
    scrambles = math.ceil(copies * max(luck / room, LEAST_GROWTH))
    return scrambles if scrambles <= MOST_SCRAMBLES else None


def _luck(pairing: Pairing) -> float:
    """The part of a unit's variance that comes from differences between scrambles."""
    sample = pairing.sample
    units = pairing.units(sample.instances)
    found, within = grouped(units, sample.variances / sample.scrambles)
    return float((within / np.bincount(units)[found]).mean())
