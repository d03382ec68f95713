"""Is a solver faster than another, by how much, and how sure is that?"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hacklab.common.words import Conclusion, Verdict
from hacklab.results.effort import More, more_needed
from hacklab.results.explanation import Explanation, explain
from hacklab.results.grid import Grid
from hacklab.results.inference import ALPHA, Estimate, betting, holm, sign_flip
from hacklab.results.pairing import Pairing
from hacklab.results.records import Bench


@dataclass(frozen=True)
class Comparison:
    solver: str
    against: str
    conclusion: Conclusion = Conclusion.INCONCLUSIVE
    speedup: float | None = None
    low: float | None = None  # The ends of the 95% interval; None where it has no end.
    high: float | None = None
    p: float | None = None
    adjusted_p: float | None = None
    reason: str = ""  # Why there is no speed-up.
    pairs: int = 0
    instances: int = 0
    unit: str = "instance"  # Or "family".
    units: int = 0
    more: More | None = None
    too_short: bool = False  # It is inconclusive, and in most pairs both runs were.
    explanation: Explanation | None = None

    def to_json(self) -> dict[str, Any]:
        return {
            **vars(self),
            "more": self.more and dict(vars(self.more)),
            "explanation": self.explanation and self.explanation.to_json(),
        }


def compare(grid: Grid, bench: Bench) -> list[Comparison]:
    """Every solver against the bench's `against`, corrected for how many were tried."""
    if bench.against not in grid.row:
        return []
    against = grid.row[bench.against]
    pairings = [Pairing.of(grid, row, against) for row in grid.row.values() if row != against]
    if bench.order:
        pairings = [_finished_prefix(pairing, bench) for pairing in pairings]
    comparisons = [_uncorrected(pairing, bench) for pairing in pairings]
    adjusted = holm([1.0 if each.p is None else each.p for each in comparisons])
    return [
        _concluded(comparison, pairing, p, len(pairings))
        for comparison, pairing, p in zip(comparisons, pairings, adjusted, strict=True)
    ]


def _finished_prefix(pairing: Pairing, bench: Bench) -> Pairing:
    """Only the instances before the first unfinished one: quick ones must not jump the queue."""
    grid = pairing.grid
    copies = np.bincount(grid.instance[pairing.cells], minlength=len(grid.instance_ids))
    number = {instance: index for index, instance in enumerate(grid.instance_ids)}
    counted = np.zeros(len(number), dtype=bool)
    for instance in bench.order:
        if instance not in number or copies[number[instance]] < bench.copies:
            break
        counted[number[instance]] = True
    return replace(pairing, cells=pairing.cells & counted[grid.instance], by_family=False)


def _uncorrected(pairing: Pairing, bench: Bench) -> Comparison:
    blank = Comparison(pairing.grid.solvers[pairing.row].name, bench.against)
    if wrong := _wrong_answer(pairing):
        return replace(blank, conclusion=Conclusion.DISQUALIFIED, reason=wrong)
    if obstacle := _obstacle(pairing):
        return replace(blank, reason=obstacle)
    gains = pairing.by_unit(pairing.gains, pairing.cells)
    estimate = _bet_in_order(pairing, bench) if bench.order else sign_flip(gains)
    return replace(
        blank,
        speedup=math.exp(estimate.mean),
        low=math.exp(estimate.low) if math.isfinite(estimate.low) else None,
        high=math.exp(estimate.high) if math.isfinite(estimate.high) else None,
        p=estimate.p,
        pairs=int(pairing.cells.sum()),
        instances=len(pairing.instance_gains()[0]),
        unit="family" if pairing.by_family else "instance",
        units=len(gains),
        explanation=explain(pairing),
    )


def _bet_in_order(pairing: Pairing, bench: Bench) -> Estimate:
    place = {instance: index for index, instance in enumerate(dict.fromkeys(bench.order))}
    instances, gains = pairing.instance_gains()
    places = [place[pairing.grid.instance_ids[index]] for index in instances.tolist()]
    return betting(gains[np.argsort(places)])


def _wrong_answer(pairing: Pairing) -> str:
    grid = pairing.grid
    for row in (pairing.row, pairing.against):
        if wrong := grid.runs_where(row, grid.having(Verdict.WRONG)[row]):
            first = wrong[0]
            scramble = f" (scramble {first.scramble})" if first.scramble else ""
            count = f" in {len(wrong)} runs, first" if wrong[1:] else ""
            cause = f": {first.reason.rstrip('.')}" if first.reason else ""
            return f"{first.solver} was wrong{count} on {first.instance}{scramble}{cause}"
    return ""


def _obstacle(pairing: Pairing) -> str:
    grid = pairing.grid
    if grid.solvers[pairing.row].compiled != grid.solvers[pairing.against].compiled:
        return "one ran interpreted and the other compiled"
    if not pairing.cells.any():
        return "they have finished no instance together on one host, under the same limits"
    return ""


def _concluded(comparison: Comparison, pairing: Pairing, p: float, tried: int) -> Comparison:
    if comparison.speedup is None:
        return comparison
    if p > ALPHA:
        short = (pairing.grid.short[pairing.row] & pairing.grid.short[pairing.against])[
            pairing.cells
        ]
        more = more_needed(pairing, tried)
        return replace(comparison, adjusted_p=p, more=more, too_short=bool(short.mean() > 0.5))
    conclusion = Conclusion.FASTER if comparison.speedup > 1 else Conclusion.SLOWER
    return replace(comparison, adjusted_p=p, conclusion=conclusion)
