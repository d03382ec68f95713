"""Two runs on one instance side by side: their figures, their ratios, and their output."""

import re
from collections.abc import Sequence

from base_solver.cli.report import COLUMNS
from hacklab.common.long_integers import figure
from hacklab.results.display.numbers import NOTHING, seconds, times
from hacklab.results.display.tables import Cell, Table
from hacklab.results.run import Run

# Each is one figure of a run divided by another.
DERIVED = {
    "conflicts a second": ("conflicts", "seconds"),
    "mean clause length": ("conflict_literals", "conflicts"),
    "conflicts a restart": ("conflicts", "restarts"),
    "decisions a conflict": ("decisions", "conflicts"),
    "propagations a conflict": ("propagations", "conflicts"),
    "propagations a second": ("propagations", "seconds"),
}
_PROGRESS_ROW = re.compile(rf"c +\d+\.\d\d( +-?\d+){{{len(COLUMNS) - 1}}}")


def facts(runs: Sequence[Run]) -> Table:
    """A row for each thing that is known, a column for each run, and the second over the first."""
    known = [_facts(run) for run in runs]
    names = dict.fromkeys(name for each in known for name in each)
    rows = [[Cell(name), *(each.get(name, Cell(NOTHING)) for each in known)] for name in names]
    header = ["solver", *(run.solver for run in runs)]
    if len(runs) != 2:
        return Table(header, rows)
    return Table([*header, "ratio"], [[*row, _ratio(row[1].value, row[2].value)] for row in rows])


def readable_output(tail: str) -> str:
    """Only the last lines are kept, so the base's table of progress gets its header back here.

    A model's many lines are folded into one.
    """
    lines: list[str] = []
    in_table = False
    for line in tail.rstrip().split("\n"):
        if is_row := bool(_PROGRESS_ROW.fullmatch(line)):
            lines += [_table_row(COLUMNS)] * (not in_table) + [_table_row(line.split()[1:])]
        elif line.startswith("v ") and lines and lines[-1].startswith("v "):
            lines[-1] = "v … (more values)"
        elif line.split() != ["c", *COLUMNS]:
            lines.append(line)
        in_table = is_row
    return "\n".join(lines)


def whole_or_short(value: float | None) -> str:
    if value is None:
        return NOTHING
    if abs(value) > 10**18 and isinstance(value, int):
        return figure(value)
    return f"{value:,}" if isinstance(value, int) else f"{value:,.6g}"


def _table_row(cells: Sequence[str]) -> str:
    """Narrower than the solver prints it, to fit a dialog at 80 columns."""
    return "c" + "".join(f" {cell:>9}" for cell in cells)


def _facts(run: Run) -> dict[str, Cell]:
    objective = {} if run.objective is None else {"objective": run.sign * run.objective}
    extras = {name: fact for name, fact in run.extras.items() if isinstance(fact, str | int)}

    def counted(figures: dict[str, float]) -> dict[str, Cell]:
        return {name: Cell(whole_or_short(value), value) for name, value in figures.items()}

    return {
        "answer": Cell(run.answer),
        "verdict": Cell(run.verdict, tone=run.verdict),
        **counted(dict(objective)),
        "CPU time": Cell(seconds(run.cpu), run.cpu),
        **counted(dict(run.signature)),
        **_derived({**run.signature, "seconds": run.cpu}),
        "wall time": Cell(seconds(run.wall), run.wall),
        "check time": Cell(seconds(run.check_time), run.check_time),
        "memory": Cell(f"{run.memory_mb:,.0f} MB", run.memory_mb),
        **{name: Cell(str(fact)) for name, fact in extras.items()},
        **counted(dict(run.counters)),
    }


def _derived(figures: dict[str, float]) -> dict[str, Cell]:
    quotients = {
        name: figures[over] / figures[under]
        for name, (over, under) in DERIVED.items()
        if over in figures and figures.get(under)
    }
    return {name: Cell(f"{x:,.{0 if x >= 100 else 1}f}", x) for name, x in quotients.items()}


def _ratio(first: float | None, second: float | None) -> Cell:
    if not first or not second or not (0 < first < 10**18 and 0 < second < 10**18):
        return Cell("")
    return Cell(times(second / first), second / first)
