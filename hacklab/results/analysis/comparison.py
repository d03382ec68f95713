"""Is a solver faster than another, by how much, and how sure is that?

A comparison makes two claims: one about this suite, and one about other problems beyond it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hacklab.common.words import Conclusion, Verdict
from hacklab.results.analysis.breakdown import Explanation, explain
from hacklab.results.analysis.families import FamilySpeedup, family_speedups
from hacklab.results.analysis.grid import Grid
from hacklab.results.analysis.inference import ALPHA, Interval, betting, holm, sign_flip
from hacklab.results.analysis.on_suite import OnSuite, conclude, suite_interval
from hacklab.results.analysis.pairing import Pairing
from hacklab.results.analysis.sample_size import More, more_needed, scrambles_needed
from hacklab.results.analysis.trend import Trend, trend
from hacklab.results.records import Bench


@dataclass(frozen=True)
class WrongAnswer:
    """A solver's first wrong answer, and how many it gave."""

    solver: str
    instance: str
    scramble: int
    reason: str
    runs: int

    def told_of(self, subject: str) -> str:
        scramble = f" (scramble {self.scramble})" if self.scramble else ""
        count = f" in {self.runs} runs, first" if self.runs > 1 else ""
        cause = f": {self.reason.rstrip('.')}" if self.reason else ""
        return f"{subject} was wrong{count} on {self.instance}{scramble}{cause}"


@dataclass(frozen=True)
class Comparison:
    """`conclusion`, the interval and p are the claim beyond the suite; `on_suite` is the other."""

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
    on_suite: OnSuite = field(default_factory=OnSuite)
    families: list[FamilySpeedup] = field(default_factory=list)
    trend: Trend | None = None
    wrong: WrongAnswer | None = None  # Of either side.

    def to_json(self) -> dict[str, Any]:
        parts = {name: getattr(self, name) for name in ("more", "on_suite", "trend", "wrong")}
        return {
            **vars(self),
            **{name: part and dict(vars(part)) for name, part in parts.items()},
            "explanation": self.explanation and self.explanation.to_json(),
            "families": [dict(vars(family)) for family in self.families],
        }


def compare(grid: Grid, bench: Bench) -> list[Comparison]:
    """Every solver against the bench's `against`, corrected for how many were tried."""
    pairings = pairings_of(grid, bench)
    comparisons = [_uncorrected(pairing, bench) for pairing in pairings]
    intervals = [
        None if comparison.speedup is None else _interval_on_suite(pairing, bench)
        for comparison, pairing in zip(comparisons, pairings, strict=True)
    ]
    beyond_ps = _corrected(pairings, [each.p for each in comparisons])
    suite_ps = _corrected(pairings, [each and each.p for each in intervals])
    for place, (pairing, found) in enumerate(zip(pairings, intervals, strict=True)):
        if found:
            on_suite = _on_suite(pairing, bench, found, suite_ps[place])
            beyond = _concluded(comparisons[place], pairing, beyond_ps[place])
            comparisons[place] = replace(beyond, on_suite=on_suite)
    return comparisons


def pairings_of(grid: Grid, bench: Bench) -> list[Pairing]:
    """The runs that each comparison rests on."""
    if bench.against not in grid.row:
        return []
    against = grid.row[bench.against]
    pairings = [Pairing.of(grid, row, against) for row in grid.row.values() if row != against]
    return [_finished_prefix(pairing, bench) for pairing in pairings] if bench.order else pairings


def _corrected(pairings: Sequence[Pairing], ps: Sequence[float | None]) -> list[float]:
    """By Holm's method. Copies of one solver share their runs, so they are one try."""
    tries = {
        each.grid.solvers[each.row].id: 1.0 if p is None else p
        for each, p in zip(pairings, ps, strict=True)
        if each.grid.solvers[each.row].id != each.grid.solvers[each.against].id
    }
    adjusted = dict(zip(tries, holm(list(tries.values())), strict=True))
    return [adjusted.get(each.grid.solvers[each.row].id, 1.0) for each in pairings]


def _finished_prefix(pairing: Pairing, bench: Bench) -> Pairing:
    """Only the instances before the first unfinished one: quick ones must not jump the queue."""
    grid = pairing.grid
    copies = np.bincount(grid.instance[pairing.pairs], minlength=len(grid.instance_ids))
    number = {instance: index for index, instance in enumerate(grid.instance_ids)}
    counted = np.zeros(len(number), dtype=bool)
    for instance in bench.order:
        if instance not in number or copies[number[instance]] < bench.copies:
            break
        counted[number[instance]] = True
    return replace(pairing, pairs=pairing.pairs & counted[grid.instance], by_family=False)


def _uncorrected(pairing: Pairing, bench: Bench) -> Comparison:
    blank = Comparison(pairing.grid.solvers[pairing.row].name, bench.against)
    if wrong := _wrong_answer(pairing):
        out = Conclusion.DISQUALIFIED
        reason = wrong.told_of(wrong.solver)
        return replace(blank, conclusion=out, on_suite=OnSuite(out), reason=reason, wrong=wrong)
    if obstacle := _obstacle(pairing):
        return replace(blank, reason=obstacle)
    gains = pairing.by_unit(pairing.gains, pairing.pairs)
    found = _bet_in_order(pairing, bench, ALPHA) if bench.order else sign_flip(gains)
    speedup, low, high = found.ratios
    return replace(
        blank,
        speedup=speedup,
        low=low,
        high=high,
        p=found.p,
        pairs=int(pairing.pairs.sum()),
        instances=len(pairing.sample.instances),
        unit="family" if pairing.by_family else "instance",
        units=len(gains),
        explanation=explain(pairing),
        families=family_speedups(pairing),
        trend=trend(pairing),
    )


def _interval_on_suite(pairing: Pairing, bench: Bench) -> Interval:
    """A bench that may stop early has two chances, so each gets half of the error allowed."""
    if not bench.order:
        return suite_interval(pairing)
    if _stopped_early(pairing, bench):
        found = _bet_in_order(pairing, bench, ALPHA / 2)
    else:
        found = suite_interval(Pairing.of(pairing.grid, pairing.row, pairing.against), ALPHA / 2)
    return found._replace(p=min(1.0, 2 * found.p))


def _stopped_early(pairing: Pairing, bench: Bench) -> bool:
    return len(pairing.sample.instances) < len(bench.order)


def _on_suite(pairing: Pairing, bench: Bench, found: Interval, p: float) -> OnSuite:
    on_suite = conclude(pairing, found, p)
    if _stopped_early(pairing, bench):
        return replace(on_suite, stopped_early=True)
    is_timed = not (on_suite.too_short or on_suite.too_hard)
    if on_suite.conclusion is Conclusion.INCONCLUSIVE and is_timed:
        return replace(on_suite, scrambles_needed=scrambles_needed(pairing))
    return on_suite


def _bet_in_order(pairing: Pairing, bench: Bench, alpha: float) -> Interval:
    place = {instance: index for index, instance in enumerate(dict.fromkeys(bench.order))}
    instances, gains = pairing.instance_gains()
    places = [place[pairing.grid.instance_ids[index]] for index in instances.tolist()]
    return betting(gains[np.argsort(places)], alpha)


def _wrong_answer(pairing: Pairing) -> WrongAnswer | None:
    grid = pairing.grid
    for row in (pairing.row, pairing.against):
        if wrong := grid.runs_where(row, grid.having(Verdict.WRONG)[row]):
            run = wrong[0]
            return WrongAnswer(run.solver, run.instance, run.scramble, run.reason, len(wrong))
    return None


def _obstacle(pairing: Pairing) -> str:
    grid = pairing.grid
    if grid.solvers[pairing.row].compiled != grid.solvers[pairing.against].compiled:
        return "one ran interpreted and the other compiled"
    if not pairing.pairs.any():
        return "they have finished no instance together on one host, under the same limits"
    return ""


def _concluded(comparison: Comparison, pairing: Pairing, p: float) -> Comparison:
    assert comparison.speedup is not None
    if p > ALPHA:
        more = more_needed(pairing, max(pairing.grid.rivals, 1))
        too_short = bool(pairing.short.sum() > comparison.pairs / 2)
        return replace(comparison, adjusted_p=p, more=more, too_short=too_short)
    conclusion = Conclusion.FASTER if comparison.speedup > 1 else Conclusion.SLOWER
    return replace(comparison, adjusted_p=p, conclusion=conclusion)
