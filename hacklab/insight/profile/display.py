"""A profile as tables and sentences, for the terminal and the TUI to lay out."""

from collections.abc import Iterator

from hacklab.hacks.base import ROOT
from hacklab.insight.profile.shares import SEARCH_PHASES, Effort, FunctionShare, Profile
from hacklab.results.display.numbers import NOTHING, count, listing, one_line
from hacklab.results.display.tables import Cell, Table

FEW_SAMPLES = 400  # With fewer, a share may be off by five points.
NOTICEABLE = 0.02  # Of the time.
BAR = 20
MOST_ADVICE = 3


def percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.0005 else "<0.1%"


def place(file: str, line: int) -> str:
    return f"{file.removeprefix(ROOT).removeprefix('core/')}:{line}"


def phase_table(profile: Profile) -> Table:
    """Shares add up to 100% for each solver, so only the cost per conflict shows what grew."""
    rows = []
    for phase in profile.phases:
        if max(phase.share, phase.base_share) >= 0.0005:
            now = _microseconds(phase.share, profile.effort)
            before = _microseconds(phase.base_share, profile.base_effort)
            change = _change(before, now) if phase.name in SEARCH_PHASES else Cell(NOTHING)
            shares = _shares(profile, phase.share, phase.base_share)
            rows.append([Cell(phase.name), *shares, change, Cell("■" * round(phase.share * BAR))])
    return Table(["phase", *_names(profile), "µs a conflict", ""], rows)


def function_table(profile: Profile, most: int | None = None) -> Table:
    rows = [
        [
            Cell(one_line(each.name) + " *" * each.changed, tone="own" * each.changed),
            *_shares(profile, each.share, each.base_share),
            _share(each.share_with_calls),
            Cell(one_line(place(each.file, each.line))),
        ]
        for each in profile.functions[:most]
    ]
    return Table(["function", *_names(profile), "with calls", "where"], rows)


def line_table(profile: Profile, most: int | None = None) -> Table:
    rows = [
        [
            Cell(percent(each.share), each.share),
            Cell(one_line(place(each.file, each.line))),
            Cell("Python" * each.python_objects, tone="inconclusive"),
            Cell(one_line(each.source)),
        ]
        for each in profile.lines[:most]
    ]
    return Table(["share", "line", "objects", "source"], rows)


def method(profile: Profile) -> str:
    instances = listing(profile.instances, 1)
    if len(profile.instances) > 1:
        instances = count(len(profile.instances), "instance")
    samples = count(profile.effort.samples, "sample")
    cut = f" Runs were stopped after {profile.timeout:.3g} s." * bool(
        profile.effort.stopped or profile.base_effort.stopped
    )
    starred = " The hack changes the functions with a *." * profile.own_lines
    return f"{samples} of {profile.solver} on {instances}, without proofs.{cut}{starred}"


def conclusions(profile: Profile) -> Iterator[str]:
    if min(profile.effort.samples, profile.base_effort.samples) < FEW_SAMPLES:
        yield "The runs were too short for sure shares. Choose harder instances with --suite."
    if not profile.functions:
        return
    if profile.solver == profile.against:
        top = profile.functions[0]
        yield f"{profile.solver} spends most in {top.name}: {top.share:.0%} of its time."
        return
    yield from _cost_of_a_conflict(profile)
    grown = max(profile.functions, key=lambda each: each.share - each.base_share)
    if grown.share - grown.base_share >= NOTICEABLE:
        yield f"The function that grew most is {grown.name}: {_growth(grown, profile.against)}."
    if profile.own_lines:
        yield from _own_lines(profile)


def _cost_of_a_conflict(profile: Profile) -> Iterator[str]:
    search = [phase for phase in profile.phases if phase.name in SEARCH_PHASES]
    now = _microseconds(sum(phase.share for phase in search), profile.effort)
    before = _microseconds(sum(phase.base_share for phase in search), profile.base_effort)
    if now and before:
        yield (
            f"A conflict takes {_figure(now)} µs in {profile.solver}, "
            f"and {_figure(before)} µs in {profile.against}."
        )


def _growth(function: FunctionShare, against: str) -> str:
    before = f"{function.base_share:.0%} in {against}" if function.base_share else "none before"
    return f"{function.share:.0%} of the time, against {before}"


def _own_lines(profile: Profile) -> Iterator[str]:
    total = sum(line.share for line in profile.lines)
    if total < NOTICEABLE:
        yield (
            f"The hack's own lines take {percent(total)} of the time, so any difference comes from "
            "the search that it makes. A trace shows that."
        )
        return
    top = profile.lines[0]
    yield (
        f"The hack's own lines take {total:.0%} of the time. "
        f"The costliest is {place(top.file, top.line)}, with {percent(top.share)}."
    )
    slow = [line for line in profile.lines if line.python_objects and line.share >= NOTICEABLE / 2]
    for line in slow[:MOST_ADVICE]:
        yield f"{place(line.file, line.line)} works on Python objects. {line.advice}".strip()


def _names(profile: Profile) -> list[str]:
    return [one_line(name) for name in dict.fromkeys([profile.solver, profile.against])]


def _shares(profile: Profile, share: float, base_share: float) -> list[Cell]:
    return [_share(share), _share(base_share)][: len(_names(profile))]


def _share(share: float) -> Cell:
    return Cell(percent(share) if share else NOTHING, share)


def _microseconds(share: float, effort: Effort) -> float:
    return share * effort.seconds * 1e6 / effort.conflicts if effort.conflicts else 0.0


def _change(before: float, now: float) -> Cell:
    text = _figure(now) if now == before else f"{_figure(before)} → {_figure(now)}"
    return Cell(text, now)


def _figure(value: float) -> str:
    return f"{value:,.{0 if value >= 100 else 1}f}"
