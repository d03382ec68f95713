"""An outcome's tables as text, for the terminal, the TUI and the reports to lay out."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hacklab.common.long_integers import figure
from hacklab.common.words import Answer, Verdict
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.analysis.grid import Grid
from hacklab.results.analysis.pb_categories import best_values
from hacklab.results.analysis.ranking import Standing, in_order
from hacklab.results.display.numbers import NOTHING, interval, one_line, seconds, times
from hacklab.results.outcome import Outcome
from hacklab.results.run import Run

NEVER_RAN = "never ran"


class Cell(NamedTuple):
    text: str
    value: float | None = None  # What a figure sorts by.
    tone: str = ""  # A conclusion or a verdict, for colouring.


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[list[Cell]]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds figures, which line up on the right."""
        return [any(row[i].value is not None for row in self.rows) for i in range(len(self.header))]


_BLANK = Cell(NOTHING)


def summary_table(outcome: Outcome) -> Table:
    """One line a solver, best first, then those that never ran. Empty columns are left out."""
    comparisons = {each.solver: each for each in outcome.comparisons}
    lines = [
        _summary_line(outcome, line, comparisons.get(line.solver))
        for line in in_order(outcome.summary)
    ]
    lines += [
        {"solver": Cell(one_line(name)), "on this suite": Cell(NEVER_RAN)}
        for name in outcome.bench.absent
    ]
    names = [*(line.solver for line in in_order(outcome.summary)), *outcome.bench.absent]
    lines = [_with_student(outcome, *each) for each in zip(names, lines, strict=True)]
    columns = ["rank", "solver", "author", "solved", "wrong", "unchecked", "PAR-2", "conflicts/s"]
    columns += ["size", "speed-up", "95% interval", "on this suite", "on other families", "note"]
    header = [name for name in columns if any(name in line for line in lines)]
    empty = {"note": Cell(""), "author": Cell("")}
    rows = [[line.get(name, empty.get(name, _BLANK)) for name in header] for line in lines]
    return Table(header, rows)


def _with_student(outcome: Outcome, name: str, cells: dict[str, Cell]) -> dict[str, Cell]:
    if not (student := outcome.students.get(name)):
        return cells
    notes = [cells["note"].text] if "note" in cells else []
    notes.append(one_line(outcome.bench.absent.get(name, "")).rstrip("."))
    notes.append("deserves a look" * bool(student.remarks))
    texts = {"author": one_line(student.author), "note": "; ".join(filter(None, notes))}
    return cells | {title: Cell(text) for title, text in texts.items() if text}


def _summary_line(outcome: Outcome, line: Standing, found: Comparison | None) -> dict[str, Cell]:
    cells = {
        "solver": Cell(one_line(line.solver)),
        "solved": Cell(f"{line.solved:,} / {line.runs:,}", line.solved),
        "PAR-2": Cell(seconds(line.par2), line.par2),
    }
    if line.rank:
        cells["rank"] = Cell(str(line.rank), line.rank)
    if line.wrong:
        cells["wrong"] = Cell(f"{line.wrong:,}", line.wrong, "wrong")
    if line.unchecked:
        cells["unchecked"] = Cell(f"{line.unchecked:,}", line.unchecked, "unchecked")
    if rate := outcome.conflict_rates.get(line.solver):
        cells["conflicts/s"] = Cell(f"{rate:,.0f}", rate)
    if line.size is not None:
        limit = outcome.bench.size_limit
        tone = "wrong" if limit and line.size > limit else ""
        cells["size"] = Cell(f"{line.size} / {limit}" if limit else str(line.size), line.size, tone)
    if found:
        cells |= _conclusions(found)
    notes = [] if line.compiled else ["interpreted"]
    if line.changes_counters:
        notes.append("changes the counters")
    if outcome.bench.first_phase is not None:
        notes.append(f"phase {line.phase}")
    if notes:
        cells["note"] = Cell(", ".join(notes))
    return cells


def _conclusions(found: Comparison) -> dict[str, Cell]:
    on_suite = found.on_suite
    cells = {"on this suite": Cell(on_suite.conclusion, tone=on_suite.conclusion)}
    if on_suite.speedup is None:
        return cells
    cells["speed-up"] = Cell(times(on_suite.speedup), on_suite.speedup)
    if on_suite.too_short or on_suite.too_hard:
        return cells
    cells["95% interval"] = Cell(interval(on_suite.low, on_suite.high), on_suite.low or 0.0)
    if found.unit == "family":
        beyond = interval(found.low, found.high)
        cells["on other families"] = Cell(beyond, found.low or 0.0, found.conclusion)
    return cells


def category_table(outcome: Outcome) -> Table:
    """Each category's own ranking; no rows unless the track has such."""
    header = ["category", "rank", "solver", "definitive", "time", "wrong", "best value", "by value"]
    rows = [
        [
            Cell(one_line(each.category)),
            Cell(str(each.rank), each.rank) if each.rank else _BLANK,
            Cell(one_line(each.solver)),
            Cell(f"{each.solved:,} / {each.runs:,}", each.solved),
            Cell(seconds(each.time), each.time),
            Cell(f"{each.wrong:,}", each.wrong, "wrong") if each.wrong else _BLANK,
            _BLANK if each.best is None else Cell(f"{each.best:,} / {each.runs:,}", each.best),
            Cell(str(each.best_rank), each.best_rank) if each.best_rank else _BLANK,
        ]
        for each in outcome.categories
    ]
    used = [i for i in range(len(header)) if any(row[i] is not _BLANK for row in rows)]
    return Table([header[i] for i in used], [[row[i] for i in used] for row in rows])


def instance_table(outcome: Outcome) -> Table:
    """One line an instance, with each solver's mean time over the scrambles that it solved."""
    grid = outcome.grid
    runs: list[list[list[Run]]] = [[[] for _ in grid.solvers] for _ in grid.instance_ids]
    for row, column in zip(*np.nonzero(grid.present), strict=True):
        runs[grid.instance[column]][row].append(grid.runs[grid.index[row, column]])
    labels = {
        title: [each.names[index] for index in each.of]
        for title, each in (("family", grid.families), ("answer", grid.statuses))
        if any(each.names)
    }
    if best := best_values(grid):
        labels["best value"] = [_value(best.get(instance)) for instance in grid.instance_ids]
    rows = [
        [
            Cell(one_line(name)),
            *(Cell(one_line(texts[instance]) or NOTHING) for texts in labels.values()),
            *(_time_cell(grid, own) for own in runs[instance]),
        ]
        for instance, name in enumerate(grid.names)
    ]
    header = ["instance", *labels, *(one_line(solver.name) for solver in grid.solvers)]
    return Table(header, sorted(rows, key=lambda row: row[0].text))


def _time_cell(grid: Grid, runs: list[Run]) -> Cell:
    if not runs:
        return _BLANK
    limit = grid.conditions.timeout
    solved = [run.time for run in runs if run.solved and run.time <= limit]
    par2 = (sum(solved) + 2 * limit * (len(runs) - len(solved))) / len(runs)
    if any(run.verdict is Verdict.WRONG for run in runs):
        return Cell("wrong", 2 * limit, "wrong")
    if not solved and (valued := [run for run in runs if run.objective is not None]):
        found = min(valued, key=lambda run: run.objective or 0)
        return Cell(f"found {_value(found)}", par2, "unsettled")
    if not solved:
        return Cell(shortfall(runs[-1]), par2, shortfall(runs[-1]))
    share = f" ({len(solved)} of {len(runs)})" if len(solved) < len(runs) else ""
    return Cell(seconds(math.fsum(solved) / len(solved)) + share, par2)


def _value(run: Run | None) -> str:
    return "" if run is None or run.objective is None else figure(run.sign * run.objective)


def shortfall(run: Run) -> str:
    """Why a run does not count as solved, in a word."""
    if run.answer is Answer.UNSUPPORTED:
        return "unsupported"
    if not run.verdict.stands:
        return run.verdict
    if run.lacks_certificate:
        return "unchecked"
    return Verdict.TIMEOUT if run.definitive else "unsettled"


def duel_table(outcome: Outcome) -> Table:
    """Who beats whom: the instances that the row's solver won and lost against the column's."""
    duels = {(duel.solver, duel.against): duel for duel in outcome.duels}
    playing = {solver for solver, _ in duels}
    names = [line.solver for line in in_order(outcome.summary) if line.solver in playing]

    def cell(solver: str, against: str) -> Cell:
        if (duel := duels.get((solver, against))) is None:
            return _BLANK
        lead = duel.wins - duel.losses
        tone = "ahead" if lead > 0 else "behind" if lead < 0 else ""
        return Cell(f"{duel.wins}:{duel.losses}", lead, tone)

    rows = [[Cell(one_line(name)), *(cell(name, other) for other in names)] for name in names]
    return Table(["solver", *map(one_line, names)], rows)
