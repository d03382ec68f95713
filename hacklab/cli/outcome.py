"""An outcome on the terminal. The conclusion comes last, where a terminal leaves the eye."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hacklab.cli import streams
from hacklab.cli.printer import TONES, Printer, columns
from hacklab.results.display import core_use, details, family_table, sentences, tables
from hacklab.results.display.numbers import count
from hacklab.results.display.students import with_short_names
from hacklab.results.display.tables import Cell, Table
from hacklab.results.outcome import Outcome

if TYPE_CHECKING:
    from hacklab.lab.advice import NextStep
    from hacklab.lab.lab import Lab

ROWS = 38  # With the command and the line that starts a bench, a terminal of 40 rows is full.
FEWEST_FAMILIES = 8
MOST_SIDE_BY_SIDE = 6
MOST_INSTANCES = 400
MOST_EXPLAINED = 2
STANDINGS = ("solver", "solved", "wrong", "unchecked", "PAR-2", "conflicts/s", "size")
CONCLUSIONS = ("solver", "speed-up", "95% interval", "on this suite", "on other families")


def show(lab: "Lab", outcome: Outcome, *, as_json: bool, instances: bool = False) -> int:
    """Print it, and return the exit code that goes with it."""
    if as_json:
        streams.say_ascii_json(outcome.json_text())
        warn_of(outcome)
        return exit_code(outcome)
    printer, steps, outcome = Printer(), lab.next_steps(outcome), with_short_names(outcome)
    with printer.held_back() as standings:
        _solvers(printer, lab, outcome, instances)
    with printer.held_back() as conclusions:
        _conclusions(printer, outcome, instances)
        _next_steps(printer, steps)
    if instances:
        _instances(printer, outcome)
    else:
        warnings = sum(printer.rows_of(f"warning: {each}") for each in outcome.warnings)
        _families(printer, outcome, ROWS - len(standings) - warnings - len(conclusions))
    printer.release(standings)
    warn_of(outcome)
    printer.release(conclusions)
    return exit_code(outcome)


def warn_of(outcome: Outcome) -> None:
    for warning in outcome.warnings:
        streams.warn(warning)


def exit_code(outcome: Outcome) -> int:
    return int(outcome.any_wrong or bool(outcome.bench.absent))


def _families(printer: Printer, outcome: Outcome, room: int) -> None:
    if not outcome.runs or len(outcome.grid.solvers) > MOST_SIDE_BY_SIDE:
        return
    table = family_table.family_table(outcome)
    in_full = family_table.BARS in table.header
    if in_full:
        table = columns(table, [each for each in table.header if each != family_table.INTERVAL])
    if in_full and not printer.fits(table):
        table = columns(table, table.header[:-1])
    is_marked = family_table.has_mark(table)
    printer.table(_shortened(table, max(room - 2 - is_marked, FEWEST_FAMILIES)))
    if is_marked:
        printer.line(family_table.MARK_MEANS, "dim")
    printer.line()


def _shortened(table: Table, rows: int) -> Table:
    """Both ends stay, since they hold the largest gains and losses."""
    if len(table.rows) <= rows:
        return table
    top, bottom = rows // 2, (rows - 1) // 2
    gap = [Cell(f"({len(table.rows) - top - bottom} more)"), *[Cell("")] * len(table.header[1:])]
    return Table(table.header, [*table.rows[:top], gap, *table.rows[-bottom:]])


def _instances(printer: Printer, outcome: Outcome) -> None:
    solvers = len(outcome.grid.solvers)
    if not outcome.runs:
        return
    table = tables.instance_table(outcome)
    if not printer.fits(table):
        rows = [[row[0], *row[-solvers:]] for row in table.rows]
        table = Table([table.header[0], *table.header[-solvers:]], rows)
    printer.table(Table(table.header, table.rows[:MOST_INSTANCES]))
    if rest := len(table.rows[MOST_INSTANCES:]):
        printer.line(f"`hacklab report` and --json list {count(rest, 'more instance')}.")
    printer.line()


def _solvers(printer: Printer, lab: "Lab", outcome: Outcome, in_full: bool) -> None:
    table = tables.summary_table(outcome)
    several = len(table.rows) > 2
    if not several:
        name = table.header.index("solver")
        table.rows.sort(key=lambda row: row[name].text != outcome.bench.against)
    shown = [*(["rank"] if several else []), *STANDINGS]
    if not outcome.bench.absent:  # Their reasons are too long for a column, and follow below.
        shown.append("note")
    printer.table(columns(table, shown))
    for line in (sentences.checked(outcome), *core_use.summary(outcome)):
        printer.line(line)
    rankings = lab.rankings(outcome) if outcome.comparisons else {}
    for way, lines in rankings.items() if len(rankings) > 1 else ():
        printer.line(f"Ranking {way}: {', '.join(f'{e.rank}. {e.solver}' for e in lines)}.")
    if outcome.categories:
        printer.line()
        printer.table(tables.category_table(outcome))
    if in_full and len(outcome.summary) <= MOST_SIDE_BY_SIDE and outcome.duels:
        printer.line()
        printer.line("Instances won and lost against each other solver:")
        printer.table(tables.duel_table(outcome))


def _conclusions(printer: Printer, outcome: Outcome, in_full: bool) -> None:
    if overview := sentences.overview(outcome):
        printer.line()
    for line in overview:
        printer.line(line)
    explained = len(outcome.comparisons) <= MOST_EXPLAINED
    if not explained:
        printer.line()
        table = columns(tables.summary_table(outcome), CONCLUSIONS)
        rows = [row for row in table.rows if row[0].text != outcome.bench.against]
        printer.table(Table(table.header, rows))
    for comparison in outcome.comparisons:
        if explained:
            printer.line()
        if explained or comparison.speedup is None:
            tone = TONES.get(comparison.on_suite.conclusion, "")
            printer.line(sentences.headline(comparison), f"bold {tone}")
        told = sentences.details if in_full else details.main_points
        for line in told(comparison) if explained else ():
            printer.line(line)


def _next_steps(printer: Printer, steps: Sequence["NextStep"]) -> None:
    for number, step in enumerate(steps):
        printer.command("      " if number else "Next: ", step.command, step.note)
