"""Every solver that was benched on one suite, in the order that a rule set gives them."""

from collections.abc import Sequence
from dataclasses import dataclass

from hacklab.common.errors import unknown_name
from hacklab.common.words import Ranking
from hacklab.lab.comparing import require_results
from hacklab.lab.context import Context
from hacklab.results.analysis.ranking import Standing, in_order, standings
from hacklab.results.outcome import Outcome
from hacklab.results.records import Bench
from hacklab.results.store.queries import no_results, outcome_of_solvers
from hacklab.tracks.rules.rules import rule_sets, rules_named


@dataclass(frozen=True)
class Leaderboard:
    outcome: Outcome
    rules: str
    bench: Bench
    """The suite's newest finished bench, whose instances and `against` the leaderboard takes."""
    suites: list[str]
    """All that have a leaderboard, the last benched first."""
    missing: list[str]
    """The hacks that have not been benched on this suite."""


def leaderboard(
    context: Context, suite: str | None, rules: str | None, solvers: Sequence[str]
) -> Leaderboard:
    require_results(context)
    with context.store() as store:
        benches = sorted(store.benches(), key=lambda bench: not bench.finished)
        suites = list(dict.fromkeys(bench.suite for bench in benches))
        if not benches:
            raise no_results()
        if suite is not None and suite not in suites:
            raise unknown_name("benched suite", suite, suites)
        alike = [bench for bench in benches if bench.suite == (suite or suites[0])]
        # Solvers are ranked on the runs that all have, so a stopped bench would cut down the rest.
        alike = [bench for bench in alike if bench.finished] or alike
        # The suite is not read again: it may have changed, or have come from a secret seed.
        instances = {*alike[0].order, *(run.key.instance_id for run in store.runs_of(alike[0].id))}

        def ranked(names: Sequence[str]) -> Outcome:
            return outcome_of_solvers(
                store,
                names,
                alike[0].against,
                ranking=rules_named(rules).ranking if rules else None,
                keep=lambda run: run.key.instance_id in instances,
            )

        names = [*solvers] or [solver.name for bench in alike for solver in bench.solvers]
        outcome = ranked(names)
        ran = [line.solver for line in outcome.summary if line.runs]
        if ran and len(ran) < len(outcome.summary):
            outcome = ranked(ran)
    missing = [name for name in context.collection.names() if name not in ran]
    return Leaderboard(outcome, rules or outcome.conditions.rules, alike[0], suites, missing)


def rankings(outcome: Outcome) -> dict[Ranking, list[Standing]]:
    """The ranked solvers, best first, in each of the ways that the bench's rules rank them."""
    rules, main = rule_sets().get(outcome.conditions.rules), outcome.bench.ranking
    ways = rules.rankings if rules and rules.ranking is main else (main,)
    lines = {way: outcome.summary if way is main else standings(outcome.grid, way) for way in ways}
    return {way: [line for line in in_order(each) if line.rank] for way, each in lines.items()}
