"""An outcome on the terminal: the times, the table of solvers, the conclusion and what next."""

from collections.abc import Sequence

from hacklab.cli import streams
from hacklab.cli.page import TONES, Page, columns
from hacklab.results import parallel, sentences, tables
from hacklab.results.outcome import Outcome
from hacklab.results.ranking import in_order, standings
from hacklab.tracks.rules.rules import rule_sets

MOST_SIDE_BY_SIDE = 6
MOST_INSTANCES = 400
MOST_EXPLAINED = 3
STANDINGS = ("solver", "solved", "wrong", "PAR-2", "conflicts/s", "size")
CONCLUSIONS = ("solver", "speed-up", "95% interval", "conclusion")


def show(outcome: Outcome, as_json: bool, next_steps: Sequence[str] = ()) -> int:
    """Print it, and return the exit code that goes with it."""
    if as_json:
        streams.say_ascii_json(outcome.json_text())
    else:
        page = Page()
        _instances(page, outcome)
        _solvers(page, outcome)
        _conclusions(page, outcome)
        for number, step in enumerate(next_steps):
            page.command("      " if number else "Next: ", step)
    warn_of(outcome)
    return exit_code(outcome)


def warn_of(outcome: Outcome) -> None:
    for warning in outcome.warnings:
        streams.warn(warning)


def exit_code(outcome: Outcome) -> int:
    return int(outcome.any_wrong or bool(outcome.bench.absent))


def _instances(page: Page, outcome: Outcome) -> None:
    solvers = len(outcome.grid.solvers)
    if not outcome.runs or solvers > MOST_SIDE_BY_SIDE:
        return
    if (instances := len(outcome.grid.instance_ids)) > MOST_INSTANCES:
        page.line(f"`hacklab report` and --json list each of the {instances:,} instances.")
        page.line()
        return
    table = tables.instance_table(outcome)
    if not page.fits(table):
        rows = [[row[0], *row[-solvers:]] for row in table.rows]
        table = tables.Table([table.header[0], *table.header[-solvers:]], rows)
    page.table(table)
    page.line()


def _solvers(page: Page, outcome: Outcome) -> None:
    table = tables.summary_table(outcome)
    several = len(table.rows) > 2
    if not several:
        name = table.header.index("solver")
        table.rows.sort(key=lambda row: row[name].text != outcome.bench.against)
    shown = [*(["rank"] if several else []), *STANDINGS]
    if not outcome.bench.absent:  # Their reasons are too long for a column, and follow below.
        shown.append("note")
    whole = columns(table, [*shown, *CONCLUSIONS])
    if several and page.fits(whole):
        page.table(whole)
    else:
        page.table(columns(table, shown))
        if len(outcome.comparisons) > MOST_EXPLAINED:
            page.line()
            page.table(columns(table, CONCLUSIONS))
    for line in (sentences.checked(outcome), *parallel.summary(outcome)):
        page.line(line)
    _other_rankings(page, outcome)
    if outcome.categories:
        page.line()
        page.table(tables.category_table(outcome))
    if 2 < len(outcome.summary) <= MOST_SIDE_BY_SIDE and outcome.duels:
        page.line()
        page.line("Instances won and lost against each other solver:")
        page.table(tables.duel_table(outcome))


def _other_rankings(page: Page, outcome: Outcome) -> None:
    rules = rule_sets().get(outcome.conditions.rules)
    if rules is None or outcome.bench.ranking is not rules.ranking or not outcome.comparisons:
        return
    for ranking in rules.rankings if rules.rankings[1:] else ():
        ranked = (line for line in in_order(standings(outcome.grid, ranking)) if line.rank)
        page.line(f"Ranking {ranking}: {', '.join(f'{e.rank}. {e.solver}' for e in ranked)}.")


def _conclusions(page: Page, outcome: Outcome) -> None:
    explained = len(outcome.comparisons) <= MOST_EXPLAINED
    if not explained:
        page.line()
    for comparison in outcome.comparisons:
        if explained:
            page.line()
        if explained or comparison.speedup is None:
            page.line(sentences.headline(comparison), f"bold {TONES[comparison.conclusion]}")
        for line in sentences.details(comparison) if explained else ():
            page.line(line)
    overview = sentences.overview(outcome)
    if overview and explained:
        page.line()
    for line in overview:
        page.line(line)
