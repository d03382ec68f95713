"""A trace as a file: plots in SVG, PDF or HTML, or its points in CSV or JSON."""

import io
import json
from collections.abc import Callable
from dataclasses import asdict, fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import InputError
from hacklab.common.outputs import refuse_to_overwrite
from hacklab.insight.trace.panels import Panel, panels
from hacklab.insight.trace.sentences import sentences
from hacklab.insight.trace.text_plots import short
from hacklab.insight.trace.tracing import Trace, TracePoint
from hacklab.results.display.numbers import one_line
from hacklab.results.reports import figures
from hacklab.results.reports.drawing import COLOURS, MUTED
from hacklab.results.reports.texts import sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STEPS = 100
_PAGE = """\
<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>{{ title }}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>{% include "report.css" %}
.panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(300px, 1fr)); gap: 12px; }
.panels svg { width: 100%; height: auto; }</style></head>
<body><main><header><p class="brand">hacklab trace</p><h1>{{ title }}</h1></header>
{% for sentence in sentences %}<p>{{ sentence }}</p>{% endfor %}
<div class="card panels">{% for plot in plots %}{{ plot | safe }}{% endfor %}</div>
</main></body></html>
"""


def form_of(path: Path) -> Callable[[Trace], bytes]:
    forms: dict[str, Callable[[Trace], bytes]] = {
        ".svg": partial(_picture, form="svg"),
        ".pdf": partial(_picture, form="pdf"),
        ".html": _page,
        ".htm": _page,
        ".csv": _points,
        ".json": lambda trace: json.dumps(trace.to_json(), indent=2).encode() + b"\n",
    }
    if form := forms.get(path.suffix.lower()):
        return form
    remedy = f"End its name in one of: {', '.join(forms)}."
    raise InputError("a trace cannot be written in the form that this name asks for.", remedy, path)


def write_trace(trace: Trace, path: Path) -> None:
    data = form_of(path)(trace)
    refuse_to_overwrite(path)
    try:
        write_bytes(path, data)
    except OSError as error:
        cause = f"the trace cannot be written: {error.strerror}."
        raise InputError(cause, "Choose another place.", path) from error


def _title(trace: Trace) -> str:
    return one_line(f"{' and '.join(trace.runs)} on {trace.instance}")


def _points(trace: Trace) -> bytes:
    rows = [
        {"solver": name, **asdict(point), **{f"s.{key}": x for key, x in point.counters.items()}}
        for name, run in trace.runs.items()
        for point in run.points
    ]
    usual = ["solver", *(field.name for field in fields(TracePoint))]
    columns = dict.fromkeys([*usual, *(column for row in rows for column in row)])
    del columns["counters"]
    return sheet(list(columns), rows).encode()


def _picture(trace: Trace, form: str) -> bytes:
    buffer = io.BytesIO()
    with figures.styled():
        figure = figures.panels(_drawings(trace) or [lambda axes: axes.set_axis_off()])
        figure.set_figheight(figure.get_figheight() * 0.7)
        figure.suptitle(_title(trace))
        undated = {"Date" if form == "svg" else "CreationDate": None}
        figure.savefig(buffer, format=form, metadata=undated)
    return buffer.getvalue()


def _page(trace: Trace) -> bytes:
    from jinja2 import Environment, PackageLoader

    loader = PackageLoader("hacklab.results.reports", "templates")
    page = Environment(loader=loader, autoescape=True).from_string(_PAGE)
    plots = [figures.for_page(draw, 3.6, 2.6) for draw in _drawings(trace)]
    return page.render(title=_title(trace), sentences=sentences(trace), plots=plots).encode()


def _drawings(trace: Trace) -> list[figures.Draw]:
    return [partial(_draw, panel=panel, hack=trace.solver) for panel in panels(trace, STEPS)]


def _draw(axes: "Axes", panel: Panel, hack: str) -> None:
    for name, curve in panel.curves.items():
        colour, dashes = (COLOURS[0], "-") if name == hack else (MUTED, "--")
        (line,) = axes.plot(*zip(*curve, strict=True), color=colour, linestyle=dashes)
        line.set(linewidth=1.4, marker="." if len(curve) < 10 else "")
    # Named afterwards, since matplotlib would drop a label that starts with an underscore.
    legend = axes.legend(axes.lines, ["name"] * len(axes.lines), loc="best")
    for text, name in zip(legend.get_texts(), panel.curves, strict=True):
        text.set_text(one_line(name))
    axes.set(title=panel.title, xlabel="conflicts", xlim=(0, panel.end))
    axes.set_ylim(bottom=min(0, *(y for curve in panel.curves.values() for _, y in curve)))
    axes.locator_params(axis="x", nbins=5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: short(value))
