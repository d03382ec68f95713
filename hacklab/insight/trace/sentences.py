"""The largest differences between two traced searches, in words."""

import math
from collections.abc import Iterator

from hacklab.insight.trace.panels import MEAN_TITLES, Stretch
from hacklab.insight.trace.tracing import Trace, TracedRun
from hacklab.results.display.numbers import count, seconds

NOTICEABLE = 1.15
FEW_CONFLICTS = 200
MOST_DIFFERENCES = 4
_FRACTIONS = {2: "half", 3: "a third", 4: "a quarter", 5: "a fifth", 10: "a tenth"}
# For each figure: the sentence, then its words for a multiple, for more, and for less.
_WORDS = {
    "restarts": ("it restarts {}", "as often", "more often", "less often"),
    "learnts": ("it keeps {} learnt clauses", "as many", "more", "fewer"),
    "lbd": ("the LBD of its new clauses is {}", "as high", "higher", "lower"),
    "size": ("its new clauses are {}", "as long", "longer", "shorter"),
    "trail": ("its trail at a conflict is {}", "as long", "longer", "shorter"),
    "level": ("its decision level at a conflict is {}", "as high", "higher", "lower"),
    "rate": ("it gets through {} conflicts a second", "as many", "more", "fewer"),
}


def sentences(trace: Trace) -> list[str]:
    endings = " ".join(_ending(name, run) for name, run in trace.runs.items())
    return [endings, *(_differences(trace) if len(trace.runs) > 1 else ())]


def ratios(trace: Trace) -> dict[str, float]:
    """The hack's figures over the base's, for the conflicts that both runs reached."""
    hack, base = (_figures(run, _shared_conflicts(trace)) for run in trace.runs.values())
    return {name: hack[name] / base[name] for name in hack if hack[name] and base.get(name)}


def _shared_conflicts(trace: Trace) -> int:
    return min(run.points[-1].conflicts for run in trace.runs.values())


def _figures(run: TracedRun, conflicts: int) -> dict[str, float]:
    """Clauses pile up and slow a search, so a longer run would differ by its length alone."""
    last = min(run.points, key=lambda point: abs(point.conflicts - conflicts))
    stretch = Stretch(run.points[: run.points.index(last) + 1], 0, run.first_conflict)
    return {
        "restarts": last.restarts / max(1, last.conflicts),
        **{name: stretch.mean(name) for name in MEAN_TITLES},
        "rate": stretch.rate() or 0.0,
    }


def _ending(name: str, run: TracedRun) -> str:
    last = run.points[-1]
    effort = f"{count(last.conflicts, 'conflict')} and {seconds(last.seconds)}"
    return f"{name} {'was stopped' if run.stopped else 'ended'} after {effort}."


def _differences(trace: Trace) -> Iterator[str]:
    hack, base = trace.runs.values()
    shared = _shared_conflicts(trace)
    if hack.signature and hack.signature == base.signature:
        yield "They make the same search, so only the cost of each conflict can differ."
    if shared < FEW_CONFLICTS:
        yield "That is too few conflicts to compare. Trace a harder instance."
        return
    ranked = sorted(ratios(trace).items(), key=lambda item: -abs(math.log(item[1])))
    large = [(name, ratio) for name, ratio in ranked if max(ratio, 1 / ratio) >= NOTICEABLE]
    parts = [_worded(name, ratio) for name, ratio in large[:MOST_DIFFERENCES]]
    lead = f"Beside {trace.against}, over the first {shared:,} conflicts, "
    if not parts:
        yield f"{lead}no mean differs by {NOTICEABLE - 1:.0%} or more."
    for first in range(0, len(parts), 2):
        text = lead * (first == 0) + ", and ".join(parts[first : first + 2])
        yield f"{text[0].upper()}{text[1:]}."


def _worded(name: str, ratio: float) -> str:
    sentence, multiple, more, less = _WORDS[name]
    nearest = round(1 / ratio)
    if ratio >= 1.95:
        amount = f"{ratio:,.{0 if ratio >= 5 else 1}f} times {multiple}"
    elif nearest in _FRACTIONS and abs(ratio * nearest - 1) < 0.08:
        amount = f"{_FRACTIONS[nearest]} {multiple}"
    elif nearest > 10:
        amount = f"1/{nearest:,} {multiple}"
    else:
        amount = f"{abs(ratio - 1):.0%} {more if ratio > 1 else less}"
    return sentence.format(amount)
