"""Draws the plots on matplotlib's axes."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from hacklab.common.words import Conclusion
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.display.numbers import one_line, seconds
from hacklab.results.display.plots import Descent, Scatter, cactus
from hacklab.results.outcome import Outcome

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D

INK, MUTED, FAINT = "#1c2127", "#66707c", "#e3e6ea"
# Okabe and Ito's colours, which the colour-blind can tell apart; each reads on light and dark.
COLOURS = ("#2b8cd0", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#a58fe0")
DASHES = ("-", "--", "-.")
CROWD = "#9aa3ad"
MARKS = {"SAT": ("o", COLOURS[0]), "UNSAT": ("^", COLOURS[1]), "": ("x", CROWD)}
TONES = {Conclusion.FASTER: COLOURS[2], Conclusion.SLOWER: COLOURS[3]}
MOST_SHAPES = 2000  # More points than this are drawn as one picture.
LONGEST_LABEL, LONGEST_HINT = 28, 16
_SOONEST = 0.002  # Seconds; a logarithmic axis has no zero.


def draw_cactus(axes: "Axes", outcome: Outcome) -> None:
    curves, against = cactus(outcome), outcome.bench.against
    leaders = [name for name in curves if name != against][: len(COLOURS)]
    legend, crowd = [], []
    for name, times in curves.items():
        (line,) = axes.plot(range(1, len(times) + 1), times, marker="o" if len(times) < 30 else "")
        line.set(markersize=3, linewidth=1.7)
        if name == against:
            line.set(color=INK, zorder=4)
        elif name in leaders:
            place = leaders.index(name)
            line.set(color=COLOURS[place], linestyle=DASHES[place % len(DASHES)], zorder=3)
        else:
            line.set(color=CROWD, linewidth=0.6, alpha=0.6, marker="")
            crowd.append(line)
            continue
        legend.append((line, _label(name)))
    if crowd:
        legend.append((crowd[0], f"{len(crowd)} more"))
    _add_legend(axes, legend, "upper left")
    axes.set(xlabel="runs solved", ylabel=f"{_clock(outcome)} time of each (s)")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    axes.locator_params(axis="x", integer=True)


def draw_scatter(axes: "Axes", scatter: Scatter) -> list[str]:
    """Returns a note on each point; a point's URL is `#` and its note's index."""
    limit = scatter.timeout
    low = min(limit / 10, *(min(point.x, point.y) for point in scatter.points)) / 1.5
    span = (low, limit * 3)
    axes.set(xscale="log", yscale="log", xlim=span, ylim=span, box_aspect=1)
    axes.plot(span, span, color=MUTED, linewidth=0.8)
    for rule in (axes.axhline, axes.axvline):
        rule(limit, color=MUTED, linewidth=0.8, linestyle=":")
    notes: list[str] = []
    for status, (marker, colour) in MARKS.items():
        if points := [point for point in scatter.points if point.status == status]:
            xs, ys = [point.x for point in points], [point.y for point in points]
            dots = axes.scatter(xs, ys, 20, colour, marker=marker, alpha=0.75, zorder=3)
            dots.set(label=status or "unknown", linewidth=0 if status else 1)
            if len(scatter.points) > MOST_SHAPES:
                dots.set_rasterized(True)
                continue
            dots.set_urls([f"#{len(notes) + index}" for index in range(len(points))])
            notes += [f"{p.instance}: {_time(p.x, limit)} → {_time(p.y, limit)}" for p in points]
    ticks = [10.0**power for power in range(-2, 7) if low <= 10.0**power <= limit]
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.minorticks_off()
    axes.set(xlabel=f"{_label(scatter.against)} (s)", ylabel=f"{_label(scatter.solver)} (s)")
    hint = f"{scatter.solver} faster" if len(scatter.solver) <= LONGEST_HINT else "faster here"
    axes.text(limit / 1.2, low * 1.2, one_line(hint), ha="right", color=MUTED, style="italic")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, handletextpad=0, borderaxespad=0)
    return notes


def draw_intervals(axes: "Axes", comparisons: Sequence[Comparison]) -> None:
    """Each speed-up with its interval, the largest on top."""
    ordered = sorted(comparisons, key=lambda each: each.on_suite.speedup or 1)
    on_suite = [each.on_suite for each in ordered]
    ends = [end for each in on_suite for end in (each.low, each.speedup, each.high) if end]
    left, right = min(*ends, 0.8) / 1.1, max(*ends, 1.25) * 1.1
    for place, each in enumerate(on_suite):
        colour = TONES.get(each.conclusion, CROWD)
        axes.plot([each.low or left, each.high or right], [place, place], color=colour, linewidth=2)
        axes.plot(each.speedup or 1, place, "o", color=colour, markersize=6)
    axes.axvline(1, color=MUTED, linewidth=0.8)
    axes.set(xscale="log", xlim=(left, right), ylim=(-0.7, len(ordered) - 0.3))
    reach = math.log2(right / left)
    steps = (
        (1.25, 1.5, 2, 3, 4) if reach < 2.5 else (2, 4, 8, 16, 32, 64) if reach < 7 else (10, 100)
    )
    ticks = [tick for step in (1, *steps) for tick in {step, 1 / step} if left <= tick <= right]
    axes.set_xticks(ticks, [f"{round(tick, 2):g}×" for tick in ticks])
    axes.set_yticks(range(len(ordered)), [_label(each.solver) for each in ordered])
    axes.minorticks_off()
    axes.set_xlabel(
        f"speed-up over {_label(ordered[0].against)} on this suite, with its 95% interval"
    )


def draw_descent(axes: "Axes", descent: Descent, solvers: Sequence[str]) -> None:
    """`solvers` has `against` first, and gives each the same colour in every plot."""
    legend = []
    for name, points in descent.curves.items():
        place = solvers.index(name) - 1
        colour = INK if place < 0 else COLOURS[place] if place < len(COLOURS) else CROWD
        times, values = [max(time, _SOONEST) for time, _ in points], [y for _, y in points]
        (line,) = axes.step(times, values, where="post", color=colour, linewidth=1.5)
        line.set(linestyle=DASHES[(place + 1) % len(DASHES)])
        axes.plot(times[-1], values[-1], "o" if name in descent.proved else "x", color=colour)
        if colour != CROWD:
            legend.append((line, _label(name)))
    _add_legend(axes, legend, "lower right" if descent.maximise else "upper right")
    unit = f" (× 1e{descent.exponent})" if descent.exponent else ""
    aim = "maximised" if descent.maximise else "minimised"
    axes.set(xscale="log", xlabel="wall time (s)", ylabel=f"objective, {aim}{unit}")
    axes.xaxis.set_major_formatter("{x:g}")
    start, end = axes.get_xlim()
    axes.set_xlim(10 ** math.floor(math.log10(start)), 10 ** math.ceil(math.log10(end)))
    axes.minorticks_off()
    axes.set_title(one_line(descent.instance)[-48:], fontsize=9)


def _add_legend(axes: "Axes", entries: Sequence[tuple["Line2D", str]], corner: Any) -> None:
    if entries:
        # Set afterwards, since matplotlib would drop a label that starts with an underscore.
        box = axes.legend([line for line, _ in entries], ["name"] * len(entries), loc=corner)
        for text, (_, label) in zip(box.get_texts(), entries, strict=True):
            text.set_text(label)


def _label(name: str) -> str:
    text = one_line(name)
    half = LONGEST_LABEL // 2
    return text if len(text) <= LONGEST_LABEL else f"{text[: half - 1]}…{text[-half:]}"


def _clock(outcome: Outcome) -> str:
    return "wall" if outcome.conditions.wall_clock else "CPU"


def _time(time: float, limit: float) -> str:
    return "unsolved" if time > limit else seconds(time)
