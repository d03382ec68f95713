"""The table by family. Times are averaged as the speed-up is, so it is the ratio of the two."""

import math

import numpy as np

from hacklab.common.words import Conclusion, Verdict
from hacklab.results.analysis.comparison import Comparison, pairings_of
from hacklab.results.analysis.families import FamilySpeedup
from hacklab.results.analysis.grid import FLOOR, Flags, Grid
from hacklab.results.display.numbers import NOTHING, interval, one_line, seconds, times
from hacklab.results.display.tables import Cell, Table, shortfall
from hacklab.results.outcome import Outcome

BAR = 8  # Characters to either side of "no change".
BAR_REACH = (
    1.25,
    4.0,
)  # A full bar is the largest change among the families, within these factors.
INTERVAL, BARS = "95% interval", f"{'slower ':>{BAR}}| faster"
MARK = "*"
MARK_MEANS = f"{MARK} includes unsolved runs, each counted as twice the limit"

_TONES = {Conclusion.FASTER: "ahead", Conclusion.SLOWER: "behind"}
_BLANK = Cell(NOTHING)


def family_table(outcome: Outcome, comparison: Comparison | None = None) -> Table:
    """One comparison in full, the largest gain first; by default, the only one.

    Several comparisons get a column of speed-ups each, beside the time that they are set against.
    """
    grid = outcome.grid
    measured = [each for each in outcome.comparisons if each.families and each.solver in grid.row]
    if comparison is None and len(outcome.comparisons) == 1:
        comparison = outcome.comparisons[0]
    if comparison in measured:
        return _in_full(outcome, comparison)
    speedups = {each.solver: {one.family: one for one in each.families} for each in measured}
    rows = [
        [
            Cell(one_line(family) or NOTHING),
            *(
                _speedup(speedups[name].get(family))
                if name in speedups
                else _time(grid, row, _columns_of(grid, family) & grid.present[row])
                for name, row in grid.row.items()
            ),
        ]
        for family in grid.families.names
    ]
    return Table(["family", *map(one_line, grid.row)], rows)


def has_mark(table: Table) -> bool:
    return any(cell.tone == "partly" for row in table.rows for cell in row)


def _in_full(outcome: Outcome, comparison: Comparison) -> Table:
    grid = outcome.grid
    ours = grid.row[comparison.solver]
    pairing = next(each for each in pairings_of(grid, outcome.bench) if each.row == ours)
    largest = max(max(each.speedup, 1 / each.speedup) for each in comparison.families)
    reach = min(max(largest, BAR_REACH[0]), BAR_REACH[1])
    rows = []
    for each in comparison.families:
        pairs = pairing.pairs & _columns_of(grid, each.family)
        rows.append(
            [
                Cell(one_line(each.family)),
                _time(grid, pairing.against, pairs),
                _time(grid, ours, pairs),
                _speedup(each),
                Cell(interval(each.low, each.high), each.low) if each.low else _BLANK,
                Cell(_bar(each.speedup, reach), tone=_TONES.get(each.conclusion, "")),
            ]
        )
    names = one_line(comparison.against), one_line(comparison.solver)
    return Table(["family", *names, "speed-up", INTERVAL, BARS], rows)


def _columns_of(grid: Grid, family: str) -> Flags:
    return np.asarray(grid.families.of[grid.instance] == grid.families.names.index(family))


def _time(grid: Grid, row: int, columns: Flags) -> Cell:
    if not columns.any():
        return _BLANK
    cost = math.exp(grid.by_instance(grid.log_cost[row], columns)[1].mean())
    solved = grid.solved[row, columns]
    if grid.having(Verdict.WRONG)[row, columns].any():
        return Cell("wrong", cost, "wrong")
    if not solved.any():
        word = shortfall(grid.runs[grid.index[row, columns][-1]])
        return Cell(word, cost, word)
    if not solved.all():
        return Cell(MARK + seconds(cost), cost, "partly")
    is_floor = (grid.time[row, columns] < FLOOR).all()
    return Cell(f"<{FLOOR:g} s" if is_floor else seconds(cost), cost)


def _speedup(family: FamilySpeedup | None) -> Cell:
    if family is None:
        return _BLANK
    return Cell(times(family.speedup), family.speedup, _TONES.get(family.conclusion, ""))


def _bar(ratio: float, reach: float) -> str:
    bar = "■" * min(BAR, round(abs(math.log(ratio, reach)) * BAR))
    return f"{bar * (ratio < 1):>{BAR}}|{bar * (ratio > 1):<{BAR}}"
