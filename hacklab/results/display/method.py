"""How an outcome's figures were reached, for a reader who was not there."""

from collections.abc import Iterator

from hacklab.common.words import Ranking
from hacklab.results.analysis.grid import FLOOR
from hacklab.results.analysis.inference import fewest_units
from hacklab.results.display.numbers import count, one_line
from hacklab.results.outcome import Outcome

_RANKED_BY = {
    Ranking.PAR2: "PAR-2: the mean time, with an unsolved run counted as twice the limit",
    Ranking.SOLVED_CPU: "runs solved within the limit in CPU time, then by the time they took",
    Ranking.SOLVED_WALL: "runs solved within the limit in wall time, then by the time they took",
}


def method(outcome: Outcome) -> list[str]:
    if not outcome.runs:
        return []
    lines = [_conditions(outcome), ranked_by(outcome.bench.ranking)]
    if outcome.categories:
        lines.append(
            "Only definitive answers count as solved: with an objective, OPTIMUM and UNSAT. Each "
            "category also has its own ranking, which a wrong answer in another does not touch."
        )
    if outcome.bench.first_phase is not None:
        lines.append("Finalists are ranked by this second phase, and the others by the first.")
    if outcome.comparisons:
        lines += _inference(outcome)
    return lines


def ranked_by(ranking: Ranking) -> str:
    return f"Solvers are ranked by {_RANKED_BY[ranking]}. A wrong answer disqualifies."


def machines(outcome: Outcome) -> list[str]:
    return [
        one_line("; ".join([f"Host {host.id}", *(f"{k}: {v}" for k, v in host.facts.items())]))
        for host in outcome.hosts
    ]


def _conditions(outcome: Outcome) -> str:
    conditions = outcome.conditions
    clock = "wall" if conditions.wall_clock else "CPU"
    memory = f" and {conditions.memory_mb:,} MB" if conditions.memory_mb else ""
    return (
        f"{count(len(outcome.distinct_runs), 'run')} on "
        f"{count(len(outcome.grid.instance_ids), 'instance')}"
        f", on the {conditions.track} track under the {conditions.rules} rules, each limited to "
        f"{conditions.timeout:g} s of {clock} time{memory}, "
        f"with proofs {'on' if conditions.proofs else 'off'}."
    )


def _inference(outcome: Outcome) -> Iterator[str]:
    rivals = outcome.grid.rivals
    yield (
        "Runs are paired: the same scramble of the same instance on the same host. A solved run "
        f"costs its time (at least {FLOOR:g} s), any other twice the limit. The speed-up is the "
        "geometric mean of the ratios of these costs. Each family counts equally if there are "
        f"{fewest_units(rivals)} or more, and otherwise each instance does."
    )
    yield (
        "The conclusion on this suite comes from a t-test at the 5% level on the spread between "
        "each instance's scrambles, or from a sign-flip test if there is only one scramble. A "
        "solver is the same if its whole interval lies within 5% of 1×, and a change of less "
        "than 3% is never called faster or slower."
    )
    if outcome.bench.order:
        yield (
            "This bench could stop early. It took the instances in an order drawn beforehand, "
            "and judged them as they came by a betting test, which stays valid however often one "
            "looks. That test and the one at the end are each made at the 2.5% level. The "
            "interval for other instances comes from the betting test too."
        )
    else:
        yield (
            "The interval for other problems comes from a two-sided sign-flip test on the same "
            "families or instances."
        )
    if rivals > 1:
        yield (
            f"Conclusions are corrected for {rivals} comparisons by Holm's method. "
            "The intervals are not."
        )
