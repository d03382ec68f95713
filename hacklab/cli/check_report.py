"""Shows what a check found."""

import shlex
from collections.abc import Sequence

from hacklab.check.findings import Check, Finding, Severity
from hacklab.cli.printer import Printer
from hacklab.cli.streams import shown
from hacklab.hacks.size import SIZE_LIMIT
from hacklab.results.display.numbers import NOTHING, count, one_line
from hacklab.results.display.tables import Cell, Table

STYLES = {Severity.PROBLEM: "bold red", Severity.WARNING: "yellow", Severity.NOTE: ""}
TONES = {"ok": "verified", "oversize": "unknown", "missing": "unknown"}
MOST_PLACES = 12
DETAIL = 11


def show_check(check: Check, replayed: bool) -> None:
    printer = Printer()
    if check.edit_distance is not None and not replayed:
        printer.line(f"size     {check.edit_distance} / {SIZE_LIMIT}")
        for path, size in check.sizes.items():
            printer.line(f"{size:5}  {path}", "dim", DETAIL)
    for sentence in check.passed:
        printer.line(f"ok       {sentence}")
    for finding in reversed(check.findings):
        _show_finding(printer, finding)
    printer.line()
    if replayed:
        printer.line(f"{check.name} {'passes' if check.ok else 'fails'} on this formula.", "bold")
    else:
        printer.line(check.summary, "bold")
    if check.sound:
        printer.command(
            "Next: ", shlex.join(["hacklab", "check" if replayed else "bench", check.name])
        )


def show_class(checks: Sequence[Check]) -> None:
    printer = Printer()
    printer.table(Table(["hack", "size", "check", "why"], [_row(each) for each in checks]))
    printer.line()
    if remarked := [each.student for each in checks if each.student and each.student.remarks]:
        printer.line("These deserve a look:", "yellow")
        for student in remarked:
            printer.line(one_line(f"{student.name}: {' '.join(student.remarks)}"), indent=4)
        printer.line()
    printer.line(f"{sum(each.ok for each in checks)} of {len(checks)} pass their check.", "bold")
    if failed := next((each for each in checks if each.handed_in and not each.ok), None):
        printer.command("For the details of one: ", shlex.join(["hacklab", "check", failed.name]))


def _row(check: Check) -> list[Cell]:
    size = check.edit_distance
    return [
        Cell(one_line(check.student.name if check.student else check.name)),
        Cell(NOTHING if size is None else str(size), size),
        Cell(check.state, tone=TONES.get(check.state, "wrong")),
        Cell(one_line(check.reason)),
    ]


def _show_finding(printer: Printer, finding: Finding) -> None:
    first, *rest = finding.message.splitlines()
    printer.line(f"{finding.severity:8} {first}", STYLES[finding.severity])
    for line in rest:
        printer.line(line, indent=DETAIL)
    if finding.guessed:
        printer.line("These lines may be the cause, the likeliest first:", indent=DETAIL)
    for place in finding.places[:MOST_PLACES]:
        share = "" if place.share is None else f"{place.share:4.0%} of the time  "
        printer.line(f"{share}{place}: {place.source}", indent=DETAIL)
    if (more := len(finding.places) - MOST_PLACES) > 0:
        printer.line(f"and {more} more, which --json lists", indent=DETAIL)
    if finding.seen_at:
        printer.line(
            f"The fault was noticed at {finding.seen_at}, a line of the base.", indent=DETAIL
        )
    if finding.counterexample:
        size = "" if finding.clauses is None else f" ({count(finding.clauses, 'clause')})"
        printer.command(" " * 9, f"Counterexample{size}: {shown(finding.counterexample)}")
        printer.command(" " * 9, f"Replay: {finding.replay}")
