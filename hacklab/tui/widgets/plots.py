"""The cactus, scatter and objective plots. Each series has its own marker as well as its colour."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, pairwise

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Static
from textual_plot import HiResMode, NumericAxisFormatter, PlotWidget

from hacklab.results.display.plots import SHORTEST, Descent, Scatter
from hacklab.tui.looks import Looks
from hacklab.tui.text import MUTED, plain

MARKERS = "ox+*#@%&"
_COLOURS = ("primary", "accent", "success", "error", "secondary", "warning", "foreground")
_MARKS_A_LINE, _MOST_TICKS = 8, 8
_NEAR = 1e-9


class Logarithms(NumericAxisFormatter):
    """The plot widget has no such scale, so it is given the logarithms of the values."""

    def get_ticks(self, min_: float, max_: float, max_ticks: int = 8) -> list[float]:
        """The finest of the usual steps that does not crowd the axis."""
        for steps in ((1, 2, 5), (1, 3), (1,)):
            ticks = [
                tick
                for tick in _round_logs(min_, max_, steps)
                if min_ - _NEAR <= tick <= max_ + _NEAR
            ]
            if len(ticks) <= _MOST_TICKS:
                break
        return [min(max(tick, min_), max_) for tick in ticks]

    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        return [f"{float(f'{10.0**tick:.1g}'):g}" for tick in ticks]


class Plot(Vertical, can_focus=True):
    DEFAULT_CLASSES = "box"

    def __init__(self, id: str, looks: Looks) -> None:
        super().__init__(id=id)
        self._looks, self._legend = looks, Static(classes="legend")
        self._plot = PlotWidget(allow_pan_and_zoom=False)
        self._plot.can_focus = False

    def compose(self) -> ComposeResult:
        yield from (self._legend, self._plot)

    def on_mount(self) -> None:
        self._plot.margin_left, self._plot.margin_top, self._plot.margin_bottom = 7, 0, 1

    def cactus(self, times: Mapping[str, Sequence[float]]) -> None:
        series = {
            name: [(place, math.log10(max(time, SHORTEST))) for place, time in enumerate(own, 1)]
            for name, own in list(times.items())[: len(MARKERS)]
        }
        logs = [y for points in series.values() for _, y in points]
        if self._start(
            "Cactus: lower is better", "→ runs solved  ↑ seconds, log scale", bool(logs)
        ):
            self._plot.set_y_formatter(Logarithms())
            self._plot.set_xlimits(0, max(5, *map(len, series.values())) * 1.02)
            self._plot.set_ylimits(*_log_limits(logs))
            self._lines(series)

    def scatter(self, scatter: Scatter | None) -> None:
        axes = f"→ {scatter.against}  ↑ {scatter.solver}" if scatter else ""
        if (
            not self._start("Scatter: seconds, log scales", axes, bool(scatter and scatter.points))
            or not scatter
        ):
            return
        points = [(each.status, math.log10(each.x), math.log10(each.y)) for each in scatter.points]
        low, high = _log_limits([value for _, *both in points for value in both])
        self._plot.set_x_formatter(Logarithms())
        self._plot.set_y_formatter(Logarithms())
        self._plot.set_xlimits(low, high)
        self._plot.set_ylimits(low, high)
        self._plot.plot([low, high], [low, high], "#808080", self._mode)
        legend = []
        for status, marker, colour in zip(("SAT", "UNSAT", ""), "ox?", self._colours, strict=False):
            if own := [(x, y) for each, x, y in points if each == status]:
                xs, ys = zip(*own, strict=True)
                self._plot.scatter(xs, ys, marker, f"bold {colour}")
                legend.append(plain(f"{marker} {status or 'unsolved'}", colour))
        legend.append(plain(f"below the line, {scatter.solver} is faster", MUTED))
        self._legend.update(Content("  ").join(legend))

    def objective(self, descent: Descent) -> None:
        """A step for each better model, and then level until the run ended."""
        unit = f" (×1e{descent.exponent})" * bool(descent.exponent)
        better = "higher" if descent.maximise else "lower"
        self._start(
            f"Objective{unit}, scramble {descent.scramble}", f"→ seconds; {better} is better", True
        )
        ys = [value for curve in descent.curves.values() for _, value in curve]
        margin = max(1.0, (max(ys) - min(ys)) / 20, abs(max(ys)) / 1e9)
        self._plot.margin_left = 4 + max(len(f"{y:.0f}") for y in ys)
        self._plot.set_xlimits(0, max(descent.end, SHORTEST) * 1.02)
        self._plot.set_ylimits(min(ys) - margin, max(ys) + margin)
        proved = dict.fromkeys(descent.proved, " (optimum)")
        self._lines({name + proved.get(name, ""): _steps(c) for name, c in descent.curves.items()})

    def _start(self, title: str, axes: str, has_data: bool) -> bool:
        self.border_title, self.border_subtitle = title, plain(axes if has_data else "")
        self._plot.clear()
        self._plot.display = has_data
        self._legend.update(plain("There are no runs that can be plotted here.", MUTED))
        return has_data

    def _lines(self, series: Mapping[str, Sequence[tuple[float, float]]]) -> None:
        styled = list(zip(series.items(), MARKERS, cycle(self._colours)))
        for (_, points), marker, colour in reversed(styled):
            if points:
                xs, ys = zip(*points, strict=True)
                self._plot.plot(xs, ys, colour, self._mode)
                step = -max(1, len(points) // _MARKS_A_LINE)
                self._plot.scatter(xs[::step], ys[::step], marker, f"bold {colour}")
        legend = (plain(f"{marker} {name}", colour) for (name, _), marker, colour in styled)
        self._legend.update(Content("  ").join(legend))

    @property
    def _mode(self) -> HiResMode:
        return HiResMode.BRAILLE if self._looks.braille else HiResMode.QUADRANT

    @property
    def _colours(self) -> list[str]:
        return [getattr(self.app.current_theme, name) or "#808080" for name in _COLOURS]


def _round_logs(low: float, high: float, steps: Sequence[int] = (1, 2, 5)) -> list[float]:
    powers = range(math.floor(low) - 1, math.floor(high) + 2)
    return [power + math.log10(step) for power in powers for step in steps]


def _log_limits(logs: Sequence[float]) -> tuple[float, float]:
    """Round values around all the logarithms, at least a factor of ten apart."""
    rounded = _round_logs(min(logs), max(logs) + 1)
    low = max(each for each in rounded if each <= min(logs))
    return low, min(each for each in rounded if each > max(*logs, low + 1 - _NEAR))


def _steps(curve: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    return [(time, value) for (start, value), (end, _) in pairwise(curve) for time in (start, end)]
