"""An outcome's runs one by one, and side by side."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hacklab.common.long_integers import figure
from hacklab.results.comparison import Comparison
from hacklab.results.explanation import NOTICEABLE
from hacklab.results.outcome import Outcome
from hacklab.results.pairing import Pairing
from hacklab.results.run import Run
from hacklab.results.tables import Cell, Table, instance_table
from hacklab.results.wording import NOTHING, one_line, seconds, times

BAR = 8  # Cells to either side of "no change", which reach a factor of 4.
_RUN_COLUMNS = [
    "instance",
    "family",
    "scramble",
    "solver",
    "answer",
    "verdict",
    "time",
    "conflicts",
]


class Listed(NamedTuple):
    table: Table
    runs: list[Run]
    """For each row, a run that it stands for."""


def by_instance(outcome: Outcome, comparison: Comparison | None) -> Listed:
    """The instance table, with the speed-up of one comparison."""
    table, grid = instance_table(outcome), outcome.grid
    # The table's own order, which is stable where two instances have one name.
    order = sorted(range(len(grid.names)), key=lambda instance: one_line(grid.names[instance]))
    first = {run.key.instance_id: run for run in reversed(outcome.runs)}
    runs = [first[grid.instance_ids[instance]] for instance in order]
    if comparison is None or comparison.speedup is None:
        return Listed(table, runs)
    pairing = Pairing.of(grid, grid.row[comparison.solver], grid.row[comparison.against])
    instances, gains = pairing.instance_gains()
    ratios = dict(zip(instances.tolist(), map(math.exp, gains.tolist()), strict=True))
    rows = [[*row, _speedup(ratios.get(each))] for row, each in zip(table.rows, order, strict=True)]
    return Listed(Table([*table.header, "speed-up"], rows), runs)


def by_run(outcome: Outcome) -> Listed:
    runs = sorted(outcome.runs, key=lambda run: (run.instance, run.scramble))
    rows = [
        [
            Cell(run.instance),
            Cell(run.family or NOTHING),
            Cell(str(run.scramble), run.scramble),
            Cell(run.solver),
            Cell(run.answer),
            Cell(run.verdict, tone=run.verdict),
            Cell(seconds(run.time), run.time),
            Cell(_figure(run.signature.get("conflicts")), run.signature.get("conflicts")),
        ]
        for run in runs
    ]
    return Listed(Table(_RUN_COLUMNS, rows), runs)


def by_family(comparison: Comparison | None) -> Table:
    explanation = comparison.explanation if comparison else None
    rows = [
        [
            Cell(each.name),
            Cell(str(each.instances), each.instances),
            _speedup(each.speedup),
            Cell(_bar(each.speedup), tone=_speedup(each.speedup).tone),
        ]
        for each in (explanation.by_family if explanation else ())
    ]
    return Table(["family", "instances", "speed-up", f"{'slower ':>{BAR}}│ faster"], rows)


def side_by_side(outcome: Outcome, like: Run, solvers: Sequence[str]) -> list[list[Run]]:
    """For each scramble of the instance of `like`, the runs of these solvers."""
    ids = [outcome.grid.solvers[outcome.grid.row[name]].id for name in solvers]
    own = [run for run in outcome.runs if run.key.instance_id == like.key.instance_id]
    scrambles = sorted({run.scramble for run in own if run.key.solver_id in ids})
    found = {(run.key.solver_id, run.scramble): run for run in own}
    return [[found[id, k] for id in dict.fromkeys(ids) if (id, k) in found] for k in scrambles]


def facts(runs: Sequence[Run]) -> Table:
    """A row for each thing that is known of these runs, and a column for each run."""
    known = [_facts(run) for run in runs]
    names = dict.fromkeys(name for each in known for name in each)
    rows = [[Cell(name), *(each.get(name, Cell(NOTHING)) for each in known)] for name in names]
    return Table(["solver", *(run.solver for run in runs)], rows)


def _facts(run: Run) -> dict[str, Cell]:
    objective = {} if run.objective is None else {"objective": run.sign * run.objective}
    figures = {**objective, **run.signature, **run.counters}
    return {
        "answer": Cell(run.answer),
        "verdict": Cell(run.verdict, tone=run.verdict),
        "CPU time": Cell(seconds(run.cpu), run.cpu),
        "wall time": Cell(seconds(run.wall), run.wall),
        "check time": Cell(seconds(run.check_time), run.check_time),
        "memory": Cell(f"{run.memory_mb:,.0f} MB", run.memory_mb),
        **{
            name: Cell(str(fact))
            for name, fact in run.extras.items()
            if isinstance(fact, str | int)
        },
        **{name: Cell(_figure(value), value) for name, value in figures.items()},
    }


def _figure(value: float | None) -> str:
    if value is None:
        return NOTHING
    if abs(value) > 10**18 and isinstance(value, int):
        return figure(value)
    return f"{value:,}" if isinstance(value, int) else f"{value:,.6g}"


def _speedup(ratio: float | None) -> Cell:
    if ratio is None:
        return Cell(NOTHING)
    tone = "ahead" if ratio >= NOTICEABLE else "behind" if ratio <= 1 / NOTICEABLE else ""
    return Cell(times(ratio), ratio, tone)


def _bar(ratio: float) -> str:
    bar = "■" * min(BAR, round(abs(math.log2(ratio)) * BAR / 2))
    return f"{bar * (ratio < 1):>{BAR}}│{bar * (ratio > 1):<{BAR}}"
