"""A trace's plots drawn with characters. A line and dots tell the solvers apart without colour."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal

import numpy as np

from hacklab.insight.trace.panels import Curve, Panel, panels
from hacklab.insight.trace.tracing import Trace
from hacklab.results.display.numbers import one_line

Role = Literal["hack", "base", "axis", "title"]
Row = list[tuple[str, Role]]

NARROWEST, GAP, MARGIN = 36, 2, 6  # Of a panel, between two, and for the labels on its left.
MOST_COLUMNS = 4
DOT = "•"
_ROUND = (1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8, 10)  # Each has a half that is round too.


def legend(trace: Trace) -> Row:
    base: Row = [(f"   {DOT * 3} {one_line(trace.against)}", "base")] * (len(trace.runs) > 1)
    return [(f"─── {one_line(trace.solver)}", "hack"), *base, ("   across: conflicts", "axis")]


def plots(trace: Trace, width: int, height: int = 5) -> list[Row]:
    """All panels, as many side by side as fit. `height` is odd, to have a middle row."""
    columns = max(1, min(MOST_COLUMNS, (width + GAP) // (NARROWEST + GAP)))
    across = max(12, (width + GAP) // columns - GAP - MARGIN)
    drawn = [_panel(each, trace.solver, across, height) for each in panels(trace, across)]
    rows: list[Row] = []
    gap: tuple[str, Role] = " " * GAP, "axis"
    for first in range(0, len(drawn), columns):
        for parts in zip(*drawn[first : first + columns], strict=True):
            rows.append([span for part in parts for span in (*part, gap)][:-1])
    return rows


def short(value: float) -> str:
    """In about five characters: 0.25, 800, 12k, 1.5M."""
    for size, letter in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 1000 * size:
            return f"{value / size:.3g}{letter}"
    text = f"{value:.3g}"
    return text if len(text) < MARGIN else f"{value:.0e}".replace("e+", "e").replace("e-0", "e-")


def _panel(panel: Panel, hack: str, across: int, height: int) -> list[Row]:
    values = [y for curve in panel.curves.values() for _, y in curve]
    low, high = -_rounded_up(-min(values)), _rounded_up(max(values))
    high = high if high > low else 1.0
    cells: list[Row] = [[(" ", "axis")] * across for _ in range(height)]
    for name, curve in sorted(panel.curves.items(), key=lambda item: item[0] == hack):
        shares = (np.array(_across(curve, panel.end, across)) - low) / (high - low)
        levels = [round(share * (height - 1)) for share in shares]
        dots = ((column, level, DOT) for column, level in enumerate(levels))
        for column, level, mark in _line(levels) if name == hack else dots:
            if name != hack or cells[level][column][1] != "base" or column % 2:  # Where they meet.
                cells[level][column] = mark, "hack" if name == hack else "base"
    labels = {0: short(low + 0.0), height // 2: short((low + high) / 2), height - 1: short(high)}
    rows: list[Row] = [[(one_line(panel.title)[: MARGIN + across].ljust(MARGIN + across), "title")]]
    for level in reversed(range(height)):
        axis = f"{labels[level][: MARGIN - 1]}┤" if level in labels else "│"
        spans = groupby(cells[level], lambda cell: cell[1])
        rows.append([(axis.rjust(MARGIN), "axis")])
        rows[-1] += [("".join(mark for mark, _ in span), role) for role, span in spans]
    return [*rows, [(" " * (MARGIN - 1) + "└" + f" {short(panel.end)}".rjust(across, "─"), "axis")]]


def _rounded_up(value: float) -> float:
    if value <= 0:
        return 0.0
    power = 10.0 ** math.floor(math.log10(max(value, 1e-300)))
    return next((step * power for step in _ROUND if step * power >= value), value)


def _across(curve: Curve, end: int, columns: int) -> list[float]:
    """The curve's value in each column, as far as its run got."""
    xs, ys = zip(*curve, strict=True)
    reached = max(1, math.ceil(xs[-1] * columns / end))
    return [float(y) for y in np.interp(np.arange(1, reached + 1) * end / columns, xs, ys)]


def _line(levels: Sequence[int]) -> Iterator[tuple[int, int, str]]:
    for column, level in enumerate(levels):
        before = levels[max(0, column - 1)]
        if before == level:
            yield column, level, "─"
            continue
        yield column, before, "╯" if level > before else "╮"
        yield column, level, "╭" if level > before else "╰"
        yield from ((column, row, "│") for row in range(min(before, level) + 1, max(before, level)))
