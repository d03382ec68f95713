"""An outcome's runs one by one, and side by side."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hacklab.lab.run_facts import whole_or_short
from hacklab.results.analysis.breakdown import NOTICEABLE
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.analysis.pairing import Pairing
from hacklab.results.display.numbers import NOTHING, one_line, seconds, times
from hacklab.results.display.tables import Cell, Table, instance_table
from hacklab.results.outcome import Outcome
from hacklab.results.run import Run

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
            Cell(whole_or_short(run.signature.get("conflicts")), run.signature.get("conflicts")),
        ]
        for run in runs
    ]
    return Listed(Table(_RUN_COLUMNS, rows), runs)


def side_by_side(outcome: Outcome, like: Run, solvers: Sequence[str]) -> list[list[Run]]:
    """For each scramble of the instance of `like`, the runs of these solvers."""
    ids = [outcome.grid.solvers[outcome.grid.row[name]].id for name in solvers]
    own = [run for run in outcome.runs if run.key.instance_id == like.key.instance_id]
    scrambles = sorted({run.scramble for run in own if run.key.solver_id in ids})
    found = {(run.key.solver_id, run.scramble): run for run in own}
    return [[found[id, k] for id in dict.fromkeys(ids) if (id, k) in found] for k in scrambles]


def _speedup(ratio: float | None) -> Cell:
    if ratio is None:
        return Cell(NOTHING)
    tone = "ahead" if ratio >= NOTICEABLE else "behind" if ratio <= 1 / NOTICEABLE else ""
    return Cell(times(ratio), ratio, tone)
