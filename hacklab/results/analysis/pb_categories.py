"""The pseudo-Boolean competition's rankings: one for each category, apart from the others."""

from dataclasses import dataclass

from hacklab.common.words import Ranking
from hacklab.results.analysis.grid import Grid
from hacklab.results.analysis.ranking import Standing, common_columns, in_order, standings
from hacklab.results.run import Run


@dataclass(frozen=True)
class Placing:
    """One solver in one category. A wrong answer costs it its ranks there, and only there."""

    category: str
    solver: str
    rank: int | None  # By definitive answers, then by the time they took.
    solved: int
    runs: int
    wrong: int
    time: float
    best: int | None  # Runs that reached the best value that anyone did; None without objectives.
    best_rank: int | None  # By those, then by how soon: the order for incomplete solvers.


def placings(grid: Grid, ranking: Ranking) -> list[Placing]:
    if not grid.traits.ranks_by_category:
        return []
    return [
        placing
        for category in grid.categories.names
        for placing in _category(grid, category, ranking)
    ]


def best_values(grid: Grid) -> dict[str, Run]:
    """For each instance's id, a run whose model is the best that was found."""
    valued = [run for run in grid.runs if run.objective is not None and run.has_model]
    valued.sort(key=lambda run: -(run.objective or 0))
    return {run.key.instance_id: run for run in valued}


def _category(whole: Grid, category: str, ranking: Ranking) -> list[Placing]:
    runs = [run for run in whole.runs if run.category == category]
    grid = Grid(whole.solvers, runs, whole.conditions, whole.traits)
    lines = [line for line in in_order(standings(grid, ranking)) if line.runs]
    best, common = best_values(grid), common_columns(grid)
    scores = {
        line.solver: _score(grid.runs_where(grid.row[line.solver], common), best) for line in lines
    }
    ranked = [scores[line.solver] for line in lines if line.rank]

    def placing(line: Standing) -> Placing:
        score = scores[line.solver]
        place = 1 + sum(other < score for other in ranked) if line.rank else None
        counts = line.solved, line.runs, line.wrong, line.time
        by_value = (-score[0], place) if best else (None, None)
        return Placing(category, line.solver, line.rank, *counts, *by_value)

    return list(map(placing, lines))


def _score(runs: list[Run], best: dict[str, Run]) -> tuple[int, float]:
    """Smaller is better. The last `o` line dates a model."""
    times = [
        run.timeline[-1][0] if run.timeline else run.wall
        for run in runs
        if run.has_model and run.objective is not None
        if run.objective == best[run.key.instance_id].objective
    ]
    return -len(times), round(sum(times), 9)
