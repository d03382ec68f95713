"""The report as one HTML page that needs nothing else."""

import math
from datetime import datetime
from functools import partial

from hacklab.results.analysis.ranking import in_order
from hacklab.results.display import core_use, method, sentences, students, tables
from hacklab.results.display.numbers import interval, times
from hacklab.results.display.plots import cactus, descents, scatters
from hacklab.results.outcome import Outcome
from hacklab.results.reports.drawing import draw_cactus, draw_descent, draw_intervals, draw_scatter
from hacklab.results.reports.figures import for_page

MOST_OPEN = 3  # With more comparisons, the table leads and each one is folded away.
MOST_DESCENTS = 12


def html(outcome: Outcome) -> str:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(times=times, interval=interval, bar=_bar, diff_class=_diff_class)
    place = {line.solver: index for index, line in enumerate(in_order(outcome.summary))}
    started = outcome.bench.started
    return environment.get_template("report.html").render(
        outcome=outcome,
        comparisons=sorted(outcome.comparisons, key=lambda each: place[each.solver]),
        few=len(outcome.comparisons) <= MOST_OPEN,
        sharing=core_use.summary(outcome),
        say=sentences,
        method=method,
        tables=tables,
        remarks=students.remarks(outcome),
        date=f"{datetime.fromtimestamp(started):%Y-%m-%d %H:%M}" if started else "",
        version=_version(),
        **_plots(outcome),
    )


def _plots(outcome: Outcome) -> dict[str, object]:
    measured = [each for each in outcome.comparisons if each.on_suite.p is not None]
    intervals = partial(draw_intervals, comparisons=measured)
    return {
        "cactus": any(cactus(outcome).values())
        and for_page(partial(draw_cactus, outcome=outcome), 9, 3.6),
        "intervals": len(measured) > 1 and for_page(intervals, 9, 0.8 + 0.21 * len(measured)),
        "descents": _descents(outcome),
        "scatters": {
            scatter.solver: for_page(partial(draw_scatter, scatter=scatter), 3.7, 3.8)
            for scatter in scatters(outcome)
        },
    }


def _descents(outcome: Outcome) -> list[str]:
    """Those of the longest runs, since short ones show only start-up."""
    names = sorted(outcome.grid.row, key=lambda name: name != outcome.bench.against)
    longest = sorted(descents(outcome), key=lambda descent: -descent.end)
    return [
        for_page(partial(draw_descent, descent=descent, solvers=names), 4.2, 2.9)
        for descent in longest[:MOST_DESCENTS]
    ]


def _version() -> str:
    from importlib import metadata

    return next((each.version for each in metadata.distributions(name="hacklab")), "")


def _bar(speedup: float) -> str:
    """The CSS of a bar that grows from the middle, and reaches the edge at 4× either way."""
    length = min(abs(math.log2(speedup)) * 25, 50)
    return f"margin-left:{50 if speedup >= 1 else 50 - length:.1f}%;width:{length:.1f}%"


def _diff_class(line: str) -> str:
    if line.startswith(("+++ ", "--- ", "diff ", "index ")):
        return "file"
    return {"+": "added", "-": "removed", "@": "hunk"}.get(line[:1], "")
