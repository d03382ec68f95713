"""An outcome in plain sentences, the same for the terminal, the TUI and the reports.

They hold users' names as they are, so whoever shows them must not read them as markup.
"""

from collections import Counter
from collections.abc import Iterator
from operator import attrgetter

from hacklab.common.words import Answer, Conclusion, Verdict
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.display.details import main_points, small_print
from hacklab.results.display.numbers import count, interval, listing, one_line, seconds, times
from hacklab.results.outcome import Outcome


def title(outcome: Outcome) -> str:
    bench = outcome.bench
    names = [solver.name for solver in bench.solvers if solver.name != bench.against]
    names += bench.absent
    who = listing(names) if len(names) <= 3 else count(len(names), "solver")
    return one_line(f"{who} against {bench.against}" if names else bench.against)


def checked(outcome: Outcome) -> str:
    """How many of the answers were verified."""
    kinds = Counter(map(attrgetter("answer", "verdict"), outcome.distinct_runs))
    verified, unchecked, wrong = (
        sum(kinds[answer, each] for answer in Answer)
        for each in (Verdict.VERIFIED, Verdict.UNVERIFIED, Verdict.WRONG)
    )
    answers = verified + unchecked + wrong
    if not answers:
        return "No run gave an answer."
    proofs = kinds[Answer.UNSAT, Verdict.VERIFIED] + kinds[Answer.OPTIMUM, Verdict.VERIFIED]
    shown_by = f"{count(verified - proofs, 'model')}, {count(proofs, outcome.traits.certificate)}"
    if not outcome.traits.has_models:
        shown_by = count(verified, outcome.traits.certificate)
    how = f" ({shown_by})" if verified else ""
    if verified == answers:
        return f"{'The one answer' if answers == 1 else f'All {answers:,} answers'} verified{how}."
    rest = [f"{n:,} {word}" for n, word in ((unchecked, "unchecked"), (wrong, "wrong")) if n]
    told = f"{verified:,} of {count(answers, 'answer')} verified{how}; {', '.join(rest)}."
    if optima := kinds[Answer.OPTIMUM, Verdict.UNVERIFIED]:
        told += f" In {optima:,} of the unchecked, the model holds and only optimality is unproved."
    return told


def headline(comparison: Comparison) -> str:
    """The claim about this suite."""
    name, against, on_suite = comparison.solver, comparison.against, comparison.on_suite
    if wrong := comparison.wrong:
        culprit = "it" if wrong.solver == name else wrong.solver
        return one_line(f"{name} is disqualified: {wrong.told_of(culprit)}.")
    if on_suite.speedup is None:
        return one_line(f"{name} cannot be compared with {against}: {comparison.reason}.")
    figures = f"{times(on_suite.speedup)} (95%: {interval(on_suite.low, on_suite.high)})"
    if on_suite.too_short:
        figures = "most runs are too short to time"
    elif on_suite.too_hard:
        figures = "on most runs, neither solved the instance"
    if on_suite.conclusion is Conclusion.SAME:
        return one_line(f"{name} is the same as {against} on this suite, within 5%: {figures}.")
    word = "against" if on_suite.conclusion is Conclusion.INCONCLUSIVE else "than"
    other = "" if against == "base" else f" {word} {against}"
    return one_line(f"{name} is {on_suite.conclusion}{other} on this suite: {figures}.")


def details(comparison: Comparison) -> list[str]:
    """All that follows the headline."""
    return [*main_points(comparison), *small_print(comparison)]


def overview(outcome: Outcome) -> list[str]:
    """What concerns the solvers together: stacks' parts, the virtual best, and who never ran."""
    absent = [f"{name} never ran: {why}" for name, why in outcome.bench.absent.items()]
    return [*combinations(outcome), *map(one_line, absent)]


def combinations(outcome: Outcome) -> list[str]:
    return [
        one_line(line) for line in (*_alike(outcome), *_parts(outcome), *_virtual_best(outcome))
    ]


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
            ends = part.suite_low, part.suite_high
            figures = times(part.speedup) + f" (95%: {interval(*ends)})" * any(ends)
            yield f"In {part.stack}, {part.part} adds {figures} to {part.without} on this suite."
    if missing := dict.fromkeys(part.without for part in outcome.parts if part.speedup is None):
        yield f"To see what each part of a stack adds, name {' '.join(missing)} too."


def _virtual_best(outcome: Outcome) -> Iterator[str]:
    if (best := outcome.virtual_best) and outcome.duels:  # With two, the comparison says it all.
        luck = (
            "Taking the best of several noisy times makes this look better than it is."
            if best.par2_by_luck is None
            else f"Luck alone ({outcome.bench.against} or placebo) gives "
            f"{seconds(best.par2_by_luck)}."
        )
        yield (
            f"The best solver for each instance (the virtual best) solves "
            f"{best.solved:,} / {best.runs:,}, "
            f"with PAR-2 {seconds(best.par2)}. {luck}"
        )
