"""Conflicts a second, averaged as the speed-up is, so that the figures on a screen agree."""

from collections.abc import Sequence

import numpy as np

from hacklab.results.analysis.comparison import Comparison
from hacklab.results.analysis.grid import Grid
from hacklab.results.analysis.pairing import Pairing


def conflict_rates(grid: Grid, comparisons: Sequence[Comparison]) -> dict[str, float]:
    """By solver. Against the one compared with, each differs by exactly its cost per conflict."""
    rates = {name: rate for name, row in grid.row.items() if (rate := _typical(grid, row))}
    for each in comparisons:
        cost = each.explanation and each.explanation.cost_per_conflict
        if cost and each.against in rates:
            rates[each.solver] = rates[each.against] / cost
    return rates


def _typical(grid: Grid, row: int) -> float | None:
    counted = (grid.conflicts[row] > 0) & (grid.time[row] > 0)
    if not counted.any():
        return None
    logs = np.log(np.where(counted, grid.conflicts[row], 1) / np.where(counted, grid.time[row], 1))
    return float(np.exp(Pairing.of(grid, row, row).by_unit(logs, counted).mean()))
