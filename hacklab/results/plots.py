"""The cactus and scatter plots as plain data, for any screen or page to draw."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hacklab.results.outcome import Outcome
from hacklab.results.ranking import common_cells, contenders, in_order

SHORTEST = 0.01  # Seconds; a logarithmic axis has no zero.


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


def cactus(outcome: Outcome) -> dict[str, list[float]]:
    """For each ranked solver, best first, the times of its solved runs in rising order."""
    grid = outcome.grid
    rows, common = contenders(grid), common_cells(grid)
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


def _scatter(outcome: Outcome, solver: str, against: str) -> Scatter:
    grid = outcome.grid
    both = [grid.row[against], grid.row[solver]]
    cells = grid.present[both].all(axis=0)
    xs, ys = np.maximum(grid.penalised[both][:, cells], SHORTEST).tolist()
    statuses = grid.statuses
    points = [
        Point(grid.names[instance], statuses.names[statuses.of[instance]], x, y)
        for instance, x, y in zip(grid.instance[cells].tolist(), xs, ys, strict=True)
    ]
    return Scatter(solver, against, grid.conditions.timeout, points)
