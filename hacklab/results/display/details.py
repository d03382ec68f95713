"""The sentences that follow a comparison's headline: where it holds, why, and how surely."""

from collections.abc import Iterator, Sequence

from hacklab.common.words import Conclusion
from hacklab.results.analysis.breakdown import NOTICEABLE, Explanation, Slice
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.analysis.inference import ALPHA
from hacklab.results.analysis.sample_size import MOST_SCRAMBLES
from hacklab.results.display.numbers import count, interval, listing, one_line, times

_DECIDED = (Conclusion.FASTER, Conclusion.SLOWER)


def main_points(comparison: Comparison) -> list[str]:
    """What every screen says."""
    if (explanation := comparison.explanation) is None:
        return []
    lines = [*_why(comparison, explanation), *_doubts(comparison)]
    if not (comparison.on_suite.too_short or comparison.on_suite.too_hard):
        lines[:0] = [*_families(comparison), _beyond(comparison), *_trend(comparison)]
    return list(map(one_line, lines))


def small_print(comparison: Comparison) -> list[str]:
    """What is added where there is room."""
    if (explanation := comparison.explanation) is None:
        return []
    return list(map(one_line, [*_where(comparison, explanation), _basis(comparison, explanation)]))


def _families(comparison: Comparison) -> Iterator[str]:
    families = comparison.families
    if len(families) < 2 or all(each.low is None for each in families):
        return
    helped = [each.family for each in families if each.conclusion is Conclusion.FASTER]
    hurt = [each.family for each in families[::-1] if each.conclusion is Conclusion.SLOWER]
    clear = [
        f"{verb} {count(len(names), 'family')} ({listing(names)})"
        for verb, names in (("helps", helped), ("hurts", hurt))
        if names
    ]
    yield (
        f"It clearly {' and '.join(clear)}."
        if clear
        else "No single family clearly gains or loses."
    )


def _beyond(comparison: Comparison) -> str:
    ends = comparison.low, comparison.high
    expect = f"expect {interval(*ends)} on average"
    if comparison.unit != "family":
        known = ends != (None, None)
        alike = f" On other instances of these families, {expect}." if known else ""
        return f"This bench says nothing about other kinds of problem.{alike}"
    here, there = comparison.on_suite.conclusion, comparison.conclusion
    if here not in _DECIDED:
        return f"On other kinds of problem, {expect}."
    change = "gain" if here is Conclusion.FASTER else "loss"
    carries = "is likely to" if there is here else "may not"
    return f"On other kinds of problem, {expect}: the {change} {carries} carry over."


def _trend(comparison: Comparison) -> Iterator[str]:
    if (trend := comparison.trend) is None:
        return
    border = float(f"{trend.seconds:.2g}")
    figures = f"{times(trend.shorter)} under {border:g} s, {times(trend.longer)} above"
    if not trend.clear:
        yield f"The length of the run makes no clear difference: {figures}."
        return
    is_gain = max(trend.shorter, trend.longer) > 1
    verb = "grows" if (trend.longer > trend.shorter) == is_gain else "shrinks"
    yield f"The {'gain' if is_gain else 'loss'} {verb} with the length of the run: {figures}."


def _why(comparison: Comparison, explanation: Explanation) -> Iterator[str]:
    for name in explanation.changed_counters:
        yield f"{name} changes how the counters are printed, so they are not used."
    conflicts, cost = explanation.conflicts, explanation.cost_per_conflict
    if conflicts is None or cost is None:
        return
    it = "It" if explanation.both == comparison.pairs else "Where both finish, it"
    needs = f"{it} needs {_change(conflicts, 'more', 'fewer', 'as many')} conflicts"
    if explanation.same_search:
        needs = f"{it} needs exactly the same conflicts"
    if not comparison.on_suite.too_short:
        needs += f", and each costs {_change(cost, 'more', 'less', 'as much')}"
    yield needs + (
        ": it changes only speed, or its code never runs." if explanation.same_search else "."
    )


def _change(ratio: float, up: str, down: str, same: str) -> str:
    if ratio >= 2:
        return f"{times(ratio)} {same}"
    if abs(ratio - 1) < 0.01:
        return f"about {same}"
    return f"{min(abs(ratio - 1), 0.99):.0%} {up if ratio > 1 else down}"


def _doubts(comparison: Comparison) -> Iterator[str]:
    on_suite = comparison.on_suite
    if on_suite.stopped_early:
        yield (
            f"This rests on the first {count(comparison.instances, 'instance')} and counts none "
            "as more than 2.72× faster or slower, so a large effect is understated."
        )
    elif on_suite.too_short:
        yield "It takes harder instances to tell."
    elif on_suite.too_hard:
        yield "It takes a longer --timeout, or easier instances, to tell."
    elif on_suite.conclusion is Conclusion.INCONCLUSIVE:
        if on_suite.p and on_suite.adjusted_p and on_suite.p <= ALPHA < on_suite.adjusted_p:
            yield "Alone it would be conclusive, but not as one of several solvers tried."
        if on_suite.scrambles_needed:
            yield f"With {on_suite.scrambles_needed} scrambles, a bench would probably settle it."
        else:
            yield (
                f"Even {MOST_SCRAMBLES} scrambles would probably not settle it: "
                "the effect seen is small beside the spread of the times."
            )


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


def _basis(comparison: Comparison, explanation: Explanation) -> str:
    pairs, instances = count(comparison.pairs, "pair"), count(comparison.instances, "instance")
    families = f" in {count(len(comparison.families), 'family')}" if comparison.families else ""
    neither = f" ({explanation.neither:,} solved by neither)" if explanation.neither else ""
    return f"There were {pairs} of runs on {instances}{families}{neither}."
