"""The table of solvers: what each solved, and its place under the rules' ranking."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hacklab.common.words import Ranking, Verdict
from hacklab.results.analysis.grid import Flags, Grid


@dataclass(frozen=True)
class Standing:
    solver: str
    solved: int
    wrong: int
    par2: float | None  # The mean over runs.
    rank: int | None  # None if disqualified, or if it cannot be set against the others.
    runs: int
    time: float  # Summed over the solved runs, on the ranking's clock.
    conflicts_per_second: float | None  # All its conflicts over all its time.
    size: int | None
    compiled: bool
    phase: int = 1  # The last phase that it took part in.
    unchecked: int = 0  # Answers that no checker could confirm or refute.
    changes_counters: bool = False


def contenders(grid: Grid) -> list[int]:
    """Who can be ranked: those that ran, were never wrong, and are alike in being compiled."""
    ran = np.flatnonzero(grid.present.any(axis=1)).tolist()
    compiled = any(grid.solvers[row].compiled for row in ran)
    wrong = grid.having(Verdict.WRONG)
    return [row for row in ran if not wrong[row].any() and grid.solvers[row].compiled == compiled]


def common_columns(grid: Grid) -> Flags:
    rows = contenders(grid)
    return np.asarray(grid.present[rows].all(axis=0) & bool(rows))


def standings(grid: Grid, ranking: Ranking) -> list[Standing]:
    """One line a solver, in the bench's order. Ranks rest on the runs that all contenders made."""
    common = common_columns(grid)
    ranked = contenders(grid) if common.any() else []
    lines = [
        _standing(grid, row, common if row in ranked else grid.present[row], ranking)
        for row in range(len(grid.solvers))
    ]
    scores = {row: _score(lines[row], ranking) for row in ranked}
    for row, score in scores.items():
        lines[row] = replace(lines[row], rank=1 + sum(other < score for other in scores.values()))
    return lines


def _standing(grid: Grid, row: int, columns: Flags, ranking: Ranking) -> Standing:
    clocks = {Ranking.PAR2: grid.time, Ranking.SOLVED_CPU: grid.cpu, Ranking.SOLVED_WALL: grid.wall}
    clock = clocks[ranking][row]
    solved = columns & grid.answered[row] & (clock <= grid.conditions.timeout)
    counted = columns & (grid.conflicts[row] > 0)
    seconds = float(grid.time[row, counted].sum())
    solver = grid.solvers[row]
    return Standing(
        solver=solver.name,
        solved=int(solved.sum()),
        wrong=int(grid.having(Verdict.WRONG)[row].sum()),
        par2=float(grid.penalised[row, columns].mean()) if columns.any() else None,
        rank=None,
        runs=int(columns.sum()),
        time=float(clock[solved].sum()),
        conflicts_per_second=float(grid.conflicts[row, counted].sum()) / seconds
        if seconds
        else None,
        size=solver.size,
        compiled=solver.compiled,
        changes_counters=solver.changes_counters,
        unchecked=int(grid.having(Verdict.UNVERIFIED)[row, columns].sum()),
    )


def _score(line: Standing, ranking: Ranking) -> tuple[float, ...]:
    """Smaller is better. Rounded, so that the order of a sum cannot break a tie."""
    if ranking is Ranking.PAR2:
        return (round(line.par2 or 0.0, 9),)
    return -line.solved, round(line.time, 9)


def in_order(lines: Sequence[Standing]) -> list[Standing]:
    return sorted(lines, key=lambda line: (line.rank is None, line.rank or 0, line.wrong > 0))


def finalists(first: Sequence[Standing], count: int) -> list[str]:
    """Who goes on to the second phase: the best `count`, and whoever ties with the last of them."""
    return [line.solver for line in in_order(first) if line.rank and line.rank <= count]


def two_phases(first: Sequence[Standing], second: Sequence[Standing]) -> list[Standing]:
    """The 2011 scheme: finalists by the second phase alone, then the others by the first."""
    wrong = {line.solver: line.wrong for line in first}
    final = [
        replace(line, phase=2, wrong=line.wrong + wrong.get(line.solver, 0)) for line in second
    ]
    names = {line.solver for line in final}
    lines = final + [line for line in first if line.solver not in names]
    scores = {
        line.solver: (-line.phase, line.rank) for line in lines if line.rank and not line.wrong
    }
    ranks = {
        name: 1 + sum(other < score for other in scores.values()) for name, score in scores.items()
    }
    return [replace(line, rank=ranks.get(line.solver)) for line in lines]
