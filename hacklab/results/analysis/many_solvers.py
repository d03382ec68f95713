"""What shows only among several solvers: the virtual best, who beats whom, and a stack's parts."""

import math
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from hacklab.results.explanation import NOTICEABLE
from hacklab.results.grid import Grid
from hacklab.results.inference import sign_flip
from hacklab.results.pairing import Pairing
from hacklab.results.ranking import common_cells, contenders
from hacklab.results.records import SolverRecord

PLACEBO = "placebo"


@dataclass(frozen=True)
class VirtualBest:
    """What one would get by knowing, for each instance, which solver is best on it."""

    solved: int
    runs: int
    par2: float
    par2_by_luck: float | None  # The same for the base and the placebo alone, if that ran.


@dataclass(frozen=True)
class Duel:
    solver: str
    against: str
    speedup: float
    wins: int  # Instances on which it was noticeably faster.
    losses: int


@dataclass(frozen=True)
class Part:
    """A stack against the same stack without one part; no figures if that did not run."""

    stack: str
    part: str
    without: str
    speedup: float | None = None
    low: float | None = None
    high: float | None = None


def virtual_best(grid: Grid, against: str) -> VirtualBest | None:
    rows = contenders(grid)
    if len(rows) < 2 or not common_cells(grid).any():
        return None
    solved, runs, par2 = _best_of(grid, rows)
    lucky = [row for row in rows if grid.solvers[row].name in (against, PLACEBO)]
    by_luck = _best_of(grid, lucky)[2] if len(lucky) == 2 < len(rows) else None
    return VirtualBest(solved, runs, par2, by_luck)


def _best_of(grid: Grid, rows: list[int]) -> tuple[int, int, float]:
    cells = np.flatnonzero(common_cells(grid))
    instance = grid.instance[cells]
    totals = [np.bincount(instance, grid.penalised[row, cells]) for row in rows]
    chosen = np.array(rows)[np.argmin(totals, axis=0)][instance], cells
    return int(grid.solved[chosen].sum()), len(cells), float(grid.penalised[chosen].mean())


def duels(grid: Grid) -> list[Duel]:
    rows = contenders(grid)
    found = []
    for row, against in permutations(rows if len(rows) > 2 else [], 2):
        pairing = Pairing.of(grid, row, against)
        if pairing.cells.any():
            gains, margin = pairing.instance_gains()[1], math.log(NOTICEABLE)
            names = grid.solvers[row].name, grid.solvers[against].name
            score = int((gains >= margin).sum()), int((gains <= -margin).sum())
            found.append(Duel(*names, pairing.speedup(), *score))
    return found


def parts(grid: Grid) -> list[Part]:
    rows = contenders(grid)
    return [
        _part(grid, row, part, rows)
        for row in rows
        if len(grid.solvers[row].parts) > 1
        for part in grid.solvers[row].parts
    ]


def _part(grid: Grid, row: int, part: str, rows: list[int]) -> Part:
    stack = grid.solvers[row]
    rest = [other for other in stack.parts if other != part]
    for other in rows:
        pairing = Pairing.of(grid, row, other)
        if _is_made_of(grid.solvers[other], rest, stack) and pairing.cells.any():
            estimate = sign_flip(pairing.by_unit(pairing.gains, pairing.cells))
            figures = [math.exp(log) if math.isfinite(log) else None for log in estimate[:3]]
            return Part(stack.name, part, grid.solvers[other].name, *figures)
    return Part(stack.name, part, "+".join(rest))


def _is_made_of(solver: SolverRecord, hacks: list[str], stack: SolverRecord) -> bool:
    """Whether it is just these hacks, with no option that the stack does not set too."""
    same_hacks = sorted(solver.parts or [solver.name]) == sorted(hacks)
    return same_hacks and all(stack.options.get(k) == v for k, v in solver.options.items())
