"""The plots as files for a paper, and as SVG that takes its colours from a page."""

import io
import math
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from html import escape
from textwrap import fill, shorten
from typing import TYPE_CHECKING, Any, Literal

from hacklab.results.display.numbers import one_line
from hacklab.results.display.plots import scatters
from hacklab.results.display.students import class_list
from hacklab.results.outcome import Outcome
from hacklab.results.reports.drawing import FAINT, INK, MUTED, draw_cactus, draw_scatter

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Draw = Callable[["Axes"], list[str] | None]

PANEL = 3.6  # Inches.
STUDENTS = 8  # in one panel
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "text.parse_math": False,  # A name may hold dollar signs.
    "svg.fonttype": "none",
    "svg.hashsalt": "hacklab",
    "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "legend.frameon": False,
    "grid.color": FAINT,
    **dict.fromkeys(("text.color", "axes.labelcolor"), INK),
    **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), MUTED),
}
_VARIABLES = {INK: "--ink", MUTED: "--muted", FAINT: "--line"}


def for_paper(outcome: Outcome, form: Literal["svg", "pdf"]) -> bytes:
    """A class list, the cactus and the scatter plots: a page each in PDF, side by side in SVG."""
    lines = class_list(outcome)
    parts = (lines[start : start + STUDENTS] for start in range(0, len(lines), STUDENTS))
    draws: list[Draw] = [partial(_draw_students, lines=part) for part in parts]
    draws.append(partial(draw_cactus, outcome=outcome))
    draws += [partial(draw_scatter, scatter=scatter) for scatter in scatters(outcome)]
    buffer = io.BytesIO()
    with styled():
        if form == "svg":
            panels(draws).savefig(buffer, format="svg", metadata={"Date": None}, dpi=200)
        else:
            from matplotlib.backends.backend_pdf import PdfPages

            with PdfPages(buffer, metadata={"CreationDate": None}) as pages:
                for draw in draws:
                    pages.savefig(panels([draw]), dpi=300)
    return buffer.getvalue()


def _draw_students(axes: "Axes", lines: list[tuple[str, str]]) -> None:
    axes.set_axis_off()
    axes.set_ylim(STUDENTS, 0)
    for row, (name, result) in enumerate(lines):
        axes.text(0, row, shorten(name, 55, placeholder="…"), va="top", size=7, weight="bold")
        wrapped = fill(result, 72, max_lines=2, placeholder="…")
        axes.text(0, row + 0.32, wrapped, va="top", size=6)


def for_page(draw: Draw, width: float, height: float) -> str:
    """An `svg` element. Pointing at a point shows its note."""
    buffer = io.StringIO()
    with styled():
        figure = _figure(width, height)
        notes = draw(figure.add_subplot()) or []
        figure.savefig(buffer, format="svg", transparent=True, dpi=200)
    svg = buffer.getvalue()
    svg = re.sub(r"<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], count=1, flags=re.S)
    svg = re.sub(r"<[^>]+>", lambda tag: _themed(tag[0]), svg).replace("</a>", "</g>")
    return re.sub(
        r'<a [^>]*href="#(\d+)"[^>]*>',
        lambda link: f"<g><title>{escape(one_line(notes[int(link[1])]))}</title>",
        svg,
    )


def _themed(tag: str) -> str:
    for colour, variable in _VARIABLES.items():
        tag = tag.replace(colour, f"var({variable})")
    return re.sub(r'^<g id="[^"]*"', "<g", tag)  # Every plot of a page would repeat these ids.


def panels(draws: list[Draw]) -> "Figure":
    columns = min(len(draws), 3)
    rows = math.ceil(len(draws) / columns)
    figure = _figure(PANEL * columns, PANEL * rows)
    for place, draw in enumerate(draws, start=1):
        axes = figure.add_subplot(rows, columns, place)
        draw(axes)
        for dots in axes.collections:
            dots.set_urls([None])
    return figure


def _figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


@contextmanager
def styled() -> Iterator[None]:
    """Our style on matplotlib's defaults, whatever the user's own settings are."""
    import matplotlib.style

    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield
