"""What shows only among several solvers: the virtual best, who beats whom, and a stack's parts."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from hacklab.results.analysis.breakdown import NOTICEABLE
from hacklab.results.analysis.grid import Grid
from hacklab.results.analysis.inference import sign_flip
from hacklab.results.analysis.on_suite import conclude, suite_interval
from hacklab.results.analysis.pairing import Pairing
from hacklab.results.analysis.ranking import common_columns, contenders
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
    low: float | None = None  # The interval beyond this suite.
    high: float | None = None
    suite_low: float | None = None  # The interval on it.
    suite_high: float | None = None


def virtual_best(grid: Grid, against: str) -> VirtualBest | None:
    rows = contenders(grid)
    if len(rows) < 2 or not common_columns(grid).any():
        return None
    solved, runs, par2 = _best_of(grid, rows)
    lucky = [row for row in rows if grid.solvers[row].name in (against, PLACEBO)]
    by_luck = _best_of(grid, lucky)[2] if len(lucky) == 2 < len(rows) else None
    return VirtualBest(solved, runs, par2, by_luck)


def _best_of(grid: Grid, rows: list[int]) -> tuple[int, int, float]:
    columns = np.flatnonzero(common_columns(grid))
    instance = grid.instance[columns]
    totals = [np.bincount(instance, grid.penalised[row, columns]) for row in rows]
    chosen = np.array(rows)[np.argmin(totals, axis=0)][instance], columns
    return int(grid.solved[chosen].sum()), len(columns), float(grid.penalised[chosen].mean())


def duels(grid: Grid) -> list[Duel]:
    rows = contenders(grid)
    found = {}
    for row, against in combinations(rows if len(rows) > 2 else [], 2):
        pairing = Pairing.of(grid, row, against)
        if pairing.pairs.any():
            gains, margin = pairing.instance_gains()[1], math.log(NOTICEABLE)
            one, other, speedup = (
                grid.solvers[row].name,
                grid.solvers[against].name,
                pairing.speedup(),
            )
            wins, losses = int((gains >= margin).sum()), int((gains <= -margin).sum())
            found[row, against] = Duel(one, other, speedup, wins, losses)
            found[against, row] = Duel(other, one, 1 / speedup, losses, wins)
    return [found[both] for both in sorted(found)]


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
        if _is_made_of(grid.solvers[other], rest, stack) and pairing.pairs.any():
            beyond = sign_flip(pairing.by_unit(pairing.gains, pairing.pairs)).ratios
            found = suite_interval(pairing)
            on_suite = conclude(pairing, found, found.p)
            return Part(
                stack.name, part, grid.solvers[other].name, *beyond, on_suite.low, on_suite.high
            )
    return Part(stack.name, part, "+".join(rest))


def _is_made_of(solver: SolverRecord, hacks: list[str], stack: SolverRecord) -> bool:
    """Whether it is just these hacks, with no option that the stack does not set too."""
    same_hacks = sorted(solver.parts or [solver.name]) == sorted(hacks)
    return same_hacks and all(stack.options.get(k) == v for k, v in solver.options.items())
