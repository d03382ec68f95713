"""The cactus, scatter and objective plots as plain data, for any screen or page to draw."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hacklab.common.words import Verdict
from hacklab.results.analysis.ranking import common_columns, contenders, in_order
from hacklab.results.outcome import Outcome
from hacklab.results.run import Run

SHORTEST = 0.01  # Seconds; a logarithmic axis has no zero.
_LARGEST_BITS = 900  # A float holds no more than 1024.


class Point(NamedTuple):
    instance: str
    status: str  # SAT, UNSAT, or empty if nobody knows.
    x: float  # The time of `against`. An unsolved run lies at twice the limit.
    y: float


@dataclass(frozen=True)
class Scatter:
    """One point a pair of runs. Below the diagonal, `solver` was faster."""

    solver: str
    against: str
    timeout: float
    points: list[Point]


@dataclass(frozen=True)
class Descent:
    """How the objective improved on one instance. Draw steps: a value holds until the next."""

    instance: str
    scramble: int
    maximise: bool
    exponent: int  # The values are in units of 10 to this power; 0 unless they are huge.
    curves: dict[str, list[tuple[float, float]]]  # Wall seconds and value, up to the run's end.
    proved: frozenset[str]  # The solvers whose OPTIMUM stands.

    @property
    def end(self) -> float:
        return max(points[-1][0] for points in self.curves.values())


def cactus(outcome: Outcome) -> dict[str, list[float]]:
    """For each ranked solver, best first, the times of its solved runs in rising order."""
    grid = outcome.grid
    rows, common = contenders(grid), common_columns(grid)
    ordered = [grid.row.get(line.solver) for line in in_order(outcome.summary) if line.rank]
    return {
        grid.solvers[row].name: np.sort(grid.time[row, common & grid.solved[row]]).tolist()
        for row in ordered
        if row in rows and row is not None
    }


def scatters(outcome: Outcome) -> list[Scatter]:
    """One for each comparison that has a speed-up."""
    return [
        _scatter(outcome, each.solver, each.against)
        for each in outcome.comparisons
        if each.speedup is not None
    ]


def descents(outcome: Outcome) -> list[Descent]:
    """By name, one for each instance on which a value was found: its most widely run scramble."""
    by_instance: dict[str, dict[tuple[int, str], list[Run]]] = {}
    for run in outcome.runs:
        if run.timeline and run.verdict is not Verdict.WRONG:
            scrambles = by_instance.setdefault(run.key.instance_id, {})
            scrambles.setdefault((run.scramble, run.key.host), []).append(run)
    chosen = [max((each[key] for key in sorted(each)), key=len) for each in by_instance.values()]
    return sorted(map(_descent, chosen), key=lambda descent: descent.instance)


def _descent(runs: list[Run]) -> Descent:
    largest = max(abs(cost) for run in runs for _, cost in run.timeline)
    exponent = int(math.log10(largest)) if largest.bit_length() > _LARGEST_BITS else 0
    unit, curves = 10**exponent, {}
    for run in runs:
        points = [(time, run.sign * cost / unit) for time, cost in run.timeline]
        curves[run.solver] = [*points, (max(run.wall, points[-1][0]), points[-1][1])]
    proved = frozenset(run.solver for run in runs if run.solved)
    return Descent(runs[0].instance, runs[0].scramble, runs[0].sign < 0, exponent, curves, proved)


def _scatter(outcome: Outcome, solver: str, against: str) -> Scatter:
    grid = outcome.grid
    both = [grid.row[against], grid.row[solver]]
    pairs = grid.present[both].all(axis=0)
    xs, ys = np.maximum(grid.penalised[both][:, pairs], SHORTEST).tolist()
    statuses = grid.statuses
    points = [
        Point(grid.names[instance], statuses.names[statuses.of[instance]], x, y)
        for instance, x, y in zip(grid.instance[pairs].tolist(), xs, ys, strict=True)
    ]
    return Scatter(solver, against, grid.conditions.timeout, points)
