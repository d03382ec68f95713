"""Shows what a check found."""

import shlex
from collections.abc import Sequence

from hacklab.cli.page import Page
from hacklab.cli.streams import shown
from hacklab.lab.check.findings import Check, Finding, Severity
from hacklab.results.tables import Cell, Table
from hacklab.results.wording import NOTHING, count, one_line
from hacklab.solvers.size import SIZE_LIMIT

STYLES = {Severity.PROBLEM: "bold red", Severity.WARNING: "yellow", Severity.NOTE: ""}
TONES = {"ok": "verified", "oversize": "unknown"}
MOST_PLACES = 12
DETAIL = 11


def show_check(check: Check, replayed: bool) -> None:
    page = Page()
    if check.edit_distance is not None and not replayed:
        page.line(f"size     {check.edit_distance} / {SIZE_LIMIT}")
        for path, size in check.sizes.items():
            page.line(f"{size:5}  {path}", "dim", DETAIL)
    for sentence in check.passed:
        page.line(f"ok       {sentence}")
    for finding in reversed(check.findings):
        _show_finding(page, finding)
    page.line()
    if replayed:
        page.line(f"{check.name} {'passes' if check.ok else 'fails'} on this formula.", "bold")
    else:
        page.line(check.summary, "bold")
    if check.sound:
        page.command(
            "Next: ", shlex.join(["hacklab", "check" if replayed else "bench", check.name])
        )


def show_class(checks: Sequence[Check]) -> None:
    page = Page()
    page.table(Table(["hack", "size", "check", "why"], [_row(each) for each in checks]))
    page.line()
    page.line(f"{sum(each.ok for each in checks)} of {len(checks)} pass their check.", "bold")
    if failed := next((each for each in checks if not each.ok), None):
        page.command("For the details of one: ", shlex.join(["hacklab", "check", failed.name]))


def _row(check: Check) -> list[Cell]:
    size = check.edit_distance
    return [
        Cell(one_line(check.name)),
        Cell(NOTHING if size is None else str(size), size),
        Cell(check.state, tone=TONES.get(check.state, "wrong")),
        Cell(one_line(check.reason)),
    ]


def _show_finding(page: Page, finding: Finding) -> None:
    first, *rest = finding.message.splitlines()
    page.line(f"{finding.severity:8} {first}", STYLES[finding.severity])
    for line in rest:
        page.line(line, indent=DETAIL)
    if finding.guessed:
        page.line("A guess at the lines involved, the likeliest first:", indent=DETAIL)
    for place in finding.places[:MOST_PLACES]:
        page.line(f"{place}: {place.source}", indent=DETAIL)
    if (more := len(finding.places) - MOST_PLACES) > 0:
        page.line(f"and {more} more, which --json lists", indent=DETAIL)
    if finding.seen_at:
        page.line(f"It showed at {finding.seen_at}, a line of the base.", indent=DETAIL)
    if finding.counterexample:
        size = "" if finding.clauses is None else f" ({count(finding.clauses, 'clause')})"
        page.command(" " * 9, f"Counterexample{size}: {shown(finding.counterexample)}")
        page.command(" " * 9, f"Replay: {finding.replay}")
