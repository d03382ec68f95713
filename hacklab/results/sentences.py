"""An outcome in plain sentences, the same for the terminal, the TUI and the reports.

They hold users' names as they are, so whoever shows them must not read them as markup.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from hacklab.common.words import Answer, Conclusion, Ranking, Verdict
from hacklab.results.comparison import Comparison
from hacklab.results.effort import More
from hacklab.results.explanation import NOTICEABLE, Explanation, Slice
from hacklab.results.grid import FLOOR
from hacklab.results.inference import fewest_units
from hacklab.results.outcome import Outcome
from hacklab.results.wording import count, interval, listing, one_line, seconds, times

MOST_FAMILIES = 20  # About as many as the shipped suites have.

_RANKED_BY = {
    Ranking.PAR2: "PAR-2: the mean time, with an unsolved run counted as twice the limit",
    Ranking.SOLVED_CPU: "runs solved within the limit in CPU time, then by the time they took",
    Ranking.SOLVED_WALL: "runs solved within the limit in wall time, then by the time they took",
}


def title(outcome: Outcome) -> str:
    bench = outcome.bench
    names = [solver.name for solver in bench.solvers if solver.name != bench.against]
    names += bench.absent
    who = listing(names) if len(names) <= 3 else count(len(names), "solver")
    return one_line(f"{who} against {bench.against}" if names else bench.against)


def checked(outcome: Outcome) -> str:
    """How many of the answers were verified."""
    verdicts = Counter(run.verdict for run in outcome.distinct_runs)
    verified, unchecked, wrong = (
        verdicts[each] for each in (Verdict.VERIFIED, Verdict.UNVERIFIED, Verdict.WRONG)
    )
    answers = verified + unchecked + wrong
    if not answers:
        return "No run gave an answer."
    claims = Counter((run.answer, run.verdict) for run in outcome.distinct_runs)
    proofs = claims[Answer.UNSAT, Verdict.VERIFIED] + claims[Answer.OPTIMUM, Verdict.VERIFIED]
    kinds = f" ({count(verified - proofs, 'model')}, {count(proofs, 'proof')})" if verified else ""
    if outcome.conditions.track in ("mus", "gmus"):  # There UNSAT comes with a subset, not a proof.
        kinds = kinds.replace("proof", "minimal subset")
    if verified == answers:
        return (
            f"{'The one answer' if answers == 1 else f'All {answers:,} answers'} verified{kinds}."
        )
    rest = [f"{n:,} {word}" for n, word in ((unchecked, "unchecked"), (wrong, "wrong")) if n]
    told = f"{verified:,} of {count(answers, 'answer')} verified{kinds}; {', '.join(rest)}."
    if optima := claims[Answer.OPTIMUM, Verdict.UNVERIFIED]:
        told += f" In {optima:,} of the unchecked, the model holds and only optimality is unproved."
    return told


def headline(comparison: Comparison) -> str:
    name, conclusion = comparison.solver, comparison.conclusion
    if conclusion is Conclusion.DISQUALIFIED:
        culprit, _, fault = comparison.reason.partition(" was wrong")
        reason = f"it was wrong{fault}" if culprit == name else comparison.reason
        return one_line(f"{name} is disqualified: {reason}.")
    if comparison.speedup is None:
        return one_line(f"{name} cannot be set against {comparison.against}: {comparison.reason}.")
    figures = f"{times(comparison.speedup)} (95%: {interval(comparison.low, comparison.high)})"
    if comparison.against != "base":
        word = "against" if conclusion is Conclusion.INCONCLUSIVE else "than"
        return one_line(f"{name} is {conclusion} {word} {comparison.against}: {figures}.")
    return one_line(f"{name} is {conclusion}: {figures}.")


def details(comparison: Comparison) -> list[str]:
    """What follows the headline: why, where, and what would settle it."""
    if comparison.explanation is None:
        return []
    lines = [*_why(comparison.explanation), *_where(comparison, comparison.explanation)]
    return [one_line(line) for line in (*lines, *_certainty(comparison))]


def overview(outcome: Outcome) -> list[str]:
    """What concerns the solvers together: stacks' parts, the virtual best, and who never ran."""
    absent = [f"{name} never ran: {why}" for name, why in outcome.bench.absent.items()]
    return [*combinations(outcome), *map(one_line, absent)]


def combinations(outcome: Outcome) -> list[str]:
    return [
        one_line(line) for line in (*_alike(outcome), *_parts(outcome), *_virtual_best(outcome))
    ]


def method(outcome: Outcome) -> list[str]:
    """How the figures were reached, for a reader who was not there."""
    if not outcome.runs:
        return []
    conditions, bench = outcome.conditions, outcome.bench
    clock = "wall" if conditions.wall_clock else "CPU"
    memory = f" and {conditions.memory_mb:,} MB" if conditions.memory_mb else ""
    lines = [
        f"{count(len(outcome.distinct_runs), 'run')} on "
        f"{count(len(outcome.grid.instance_ids), 'instance')}"
        f", on the {conditions.track} track under the {conditions.rules} rules, each limited to "
        f"{conditions.timeout:g} s of {clock} time{memory}, "
        f"with proofs {'on' if conditions.proofs else 'off'}.",
        f"Solvers are ranked by {_RANKED_BY[bench.ranking]}. A wrong answer disqualifies.",
    ]
    if outcome.categories:
        lines.append(
            "Only definitive answers count as solved: with an objective, OPTIMUM and UNSAT. Each "
            "category also has its own ranking, which a wrong answer in another does not touch."
        )
    if bench.first_phase is not None:
        lines.append("Finalists are ranked by this second phase, and the others by the first.")
    if outcome.comparisons:
        lines += _inference(outcome)
    return lines


def machines(outcome: Outcome) -> list[str]:
    return [
        one_line("; ".join([f"Host {host.id}", *(f"{k}: {v}" for k, v in host.facts.items())]))
        for host in outcome.hosts
    ]


def _inference(outcome: Outcome) -> Iterator[str]:
    yield (
        "Runs are paired: the same scramble of the same instance on the same host. A solved run "
        f"costs its time (at least {FLOOR:g} s), any other twice the limit. The speed-up is the "
        "geometric mean of the ratios of these costs, over scrambles and then over units."
    )
    if outcome.bench.order:
        yield (
            "The units are instances, taken in an order drawn beforehand. The interval and the "
            "conclusion come from a betting test at the 5% level, which stays valid when one "
            "stops early. It caps each instance's ratio at 2.72×, so it understates large effects."
        )
    else:
        yield (
            f"The units are families where there are {fewest_units(len(outcome.comparisons))} or "
            "more, and otherwise instances. The interval and the conclusion come from a "
            "two-sided sign-flip test at the 5% level."
        )
    if len(outcome.comparisons) > 1:
        yield (
            f"Conclusions are corrected for {len(outcome.comparisons)} comparisons by Holm's "
            "method. The intervals are not."
        )


def _why(explanation: Explanation) -> Iterator[str]:
    conflicts, cost = explanation.conflicts, explanation.cost_per_conflict
    if conflicts is None or cost is None:
        return
    each = _change(cost, "more", "less", "as much")
    if explanation.same_search:
        yield (
            f"It needs exactly the same conflicts, and each costs {each}: "
            "it changes only speed, or its code never runs."
        )
    else:
        needs = _change(conflicts, "more", "fewer", "as many")
        yield f"It needs {needs} conflicts, and each costs {each}."


def _change(ratio: float, up: str, down: str, same: str) -> str:
    if ratio >= 2:
        return f"{times(ratio)} {same}"
    if abs(ratio - 1) < 0.01:
        return f"about {same}"
    return f"{min(abs(ratio - 1), 0.99):.0%} {up if ratio > 1 else down}"


def _where(comparison: Comparison, explanation: Explanation) -> Iterator[str]:
    for kind, slices in (("answer", explanation.by_status), ("category", explanation.by_category)):
        if len(slices) > 1:
            yield f"By {kind}: {_named(slices)}."
    gains, losses = explanation.gains, explanation.losses
    if len(families := explanation.by_family) > 1:
        gains = [each for each in families if each.speedup >= NOTICEABLE]
        losses = [each for each in families[::-1] if each.speedup <= 1 / NOTICEABLE]
    if extremes := [
        f"Largest {many if slices[1:] else one}: {_named(slices[:2])}."
        for one, many, slices in (("gain", "gains", gains), ("loss", "losses", losses))
        if slices
    ]:
        yield " ".join(extremes)
    for name, alone in (
        (comparison.solver, explanation.only_solver),
        (comparison.against, explanation.only_against),
    ):
        if alone:
            yield f"Only {name} solved {listing(alone)}."


def _named(slices: Sequence[Slice]) -> str:
    return ", ".join(f"{each.name} {times(each.speedup)}" for each in slices)


def _certainty(comparison: Comparison) -> Iterator[str]:
    basis = (
        f"{count(comparison.pairs, 'pair')} of runs on {count(comparison.instances, 'instance')}"
    )
    if comparison.unit == "family":
        basis += f" in {count(comparison.units, 'family')}"
    if comparison.explanation and comparison.explanation.neither:
        basis += f" ({comparison.explanation.neither:,} solved by neither)"
    scope = "" if comparison.unit == "family" else ", and speaks for these families only"
    yield f"This rests on {basis}{scope}."
    if comparison.conclusion is not Conclusion.INCONCLUSIVE:
        return
    if (comparison.low or 0) > 1 or (comparison.high or 1) < 1:
        yield "Alone it would be conclusive, but not as one of several solvers tried."
    if comparison.more is None:
        yield "Every pair was a tie, so more runs like these would show nothing."
    elif comparison.too_short:
        yield "Most runs were too short to time, so it takes harder instances to tell."
    elif (comparison.more.families or 0) > MOST_FAMILIES:
        yield (
            "The effect is too small, or differs too much between families, for a suite of usual "
            "size to settle. Bench the families that it is meant for, or try a bolder change."
        )
    else:
        runs = count(comparison.more.runs, "more run")
        yield f"About {runs} would probably settle it: {_plan(comparison.more)}."


def _plan(more: More) -> str:
    if more.scrambles:
        return f"{more.scrambles} scrambles of each instance"
    families = f" in {count(more.families, 'family')}" if more.families else ""
    return f"a suite of {count(more.instances or 0, 'instance')}{families}"


def _alike(outcome: Outcome) -> Iterator[str]:
    names: dict[str, list[str]] = {}
    for solver in outcome.bench.solvers:
        names.setdefault(solver.id, []).append(solver.name)
    for first, *others in names.values():
        if others:
            yield f"The same as {first}, with the same runs: {', '.join(others)}."


def _parts(outcome: Outcome) -> Iterator[str]:
    for part in outcome.parts:
        if part.speedup is not None:
            yield (
                f"In {part.stack}, {part.part} adds {times(part.speedup)} "
                f"(95%: {interval(part.low, part.high)}) to {part.without}."
            )
    if missing := dict.fromkeys(part.without for part in outcome.parts if part.speedup is None):
        yield f"To see what each part of a stack adds, name {' '.join(missing)} too."


def _virtual_best(outcome: Outcome) -> Iterator[str]:
    if (best := outcome.virtual_best) and outcome.duels:  # With two, the comparison says it all.
        luck = (
            "Picking among noisy times flatters it."
            if best.par2_by_luck is None
            else f"Luck alone ({outcome.bench.against} or placebo) gives "
            f"{seconds(best.par2_by_luck)}."
        )
        yield (
            f"The virtual best solver solves {best.solved:,} / {best.runs:,}, "
            f"with PAR-2 {seconds(best.par2)}. {luck}"
        )
