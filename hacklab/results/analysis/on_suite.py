"""The claim about this suite. Its instances are fixed, so only the scrambles are left to luck."""

import math
from dataclasses import dataclass, replace

from hacklab.common.words import Conclusion
from hacklab.results.analysis.inference import ALPHA, ROUNDING, Interval, sign_flip, t_test
from hacklab.results.analysis.pairing import Pairing

# The placement of compiled code alone moves times by a few percent, and enough runs prove that.
SAME_WITHIN = 1.05
SMALLEST_CHANGE = 1.03


@dataclass(frozen=True)
class OnSuite:
    conclusion: Conclusion = Conclusion.INCONCLUSIVE
    speedup: float | None = None
    low: float | None = None  # The ends of the 95% interval; None where it has no end.
    high: float | None = None
    p: float | None = None
    adjusted_p: float | None = None
    # Why there is no interval: most pairs were too short to time, or solved by neither side.
    too_short: bool = False
    too_hard: bool = False
    scrambles_needed: int | None = None  # If inconclusive, and a bearable number would settle it.
    stopped_early: bool = False  # By --until-decided, so it rests on a sample of the instances.


def suite_interval(pairing: Pairing, alpha: float = ALPHA) -> Interval:
    """The mean gain, with an error that comes from the spread between each instance's scrambles."""
    sample = pairing.sample
    mean = float(sample.weights @ sample.gains)
    variances = sample.variances_of_gains(mean) * sample.weights**2
    if (sample.scrambles > 1).mean() >= 0.5 and variances.sum() > ROUNDING:
        return t_test(mean, variances, (sample.scrambles - 1).clip(1), alpha)
    # No spread can be seen. Flipping the pairs' signs needs none, but gives a wider interval.
    place, gains = pairing.scramble_gains
    weights = (sample.weights / sample.scrambles)[place]
    return sign_flip(gains, weights, alpha)._replace(mean=mean)


def conclude(pairing: Pairing, found: Interval, adjusted_p: float) -> OnSuite:
    conclusion = _conclusion(found, adjusted_p)
    speedup, low, high = found.ratios
    on_suite = OnSuite(conclusion, speedup, low, high, found.p, adjusted_p)
    short, unsolved = pairing.short.sum(), pairing.unsolved.sum()
    if short + unsolved <= pairing.pairs.sum() / 2:
        return on_suite
    # Such pairs are ties whatever the solvers are like. Only the others can show a difference.
    if conclusion in (Conclusion.FASTER, Conclusion.SLOWER):
        timed = suite_interval(replace(pairing, short_as_ties=True))
        if _conclusion(timed, timed.p) is conclusion:
            return on_suite
    is_short = bool(short >= unsolved)
    return OnSuite(speedup=speedup, too_short=is_short, too_hard=not is_short)


def _conclusion(found: Interval, p: float) -> Conclusion:
    if max(-found.low, found.high) <= math.log(SAME_WITHIN):
        return Conclusion.SAME
    if p > ALPHA or abs(found.mean) < math.log(SMALLEST_CHANGE):
        return Conclusion.INCONCLUSIVE
    return Conclusion.FASTER if found.mean > 0 else Conclusion.SLOWER
