"""Samples added up by phase, by function and by line."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.insight.fast_forms import fast_form
from hacklab.insight.profile.line_tables import Line
from hacklab.insight.profile.sampling import Samples, Stack
from hacklab.insight.source import CORE, function_at, head_lines, statement_at

OTHER = "other"
# A sample belongs to the nearest of these functions on its stack.
SEARCH_PHASES = {
    "propagation": ("propagate", "visit_watches"),
    "analysis": ("learn_from", "analyze"),
    "backtracking": ("backtrack", "undo_levels"),
    "decisions": ("decide", "pick_variable", "pick_phase"),
    "restarts": ("restart", "should_restart"),
    "reduction": ("tidy_up", "reduce", "simplify"),
}
# These keep all that they call, propagation too.
EARLY_PHASES = {
    "preprocessing": ("run_preprocessing", "preprocess"),
    "reading": ("add_text", "add_numbers", "read_clauses", "read"),
}


@dataclass(frozen=True)
class PhaseShare:
    name: str
    share: float
    base_share: float


@dataclass(frozen=True)
class FunctionShare:
    name: str
    file: str
    line: int
    share: float
    """Of the time, in its own lines: what it calls counts apart, inlined or not."""
    base_share: float
    share_with_calls: float
    changed: bool
    """Whether the hack wrote any of its lines."""


@dataclass(frozen=True)
class LineShare:
    file: str
    line: int
    share: float
    """Of the time, with that of the base's functions that it calls."""
    function: str
    source: str
    python_objects: bool
    advice: str


@dataclass(frozen=True)
class Effort:
    """What one solver did while it was sampled."""

    seconds: float
    conflicts: int
    samples: int
    stopped: int


@dataclass(frozen=True)
class Profile:
    """Shares lie between 0 and 1, and each list has the costliest first."""

    solver: str
    against: str
    instances: tuple[str, ...]
    timeout: float
    effort: Effort
    base_effort: Effort
    phases: tuple[PhaseShare, ...]
    functions: tuple[FunctionShare, ...]
    lines: tuple[LineShare, ...]
    """The hack's own. For a solver that changes no line, all that were sampled."""
    own_lines: bool

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


class Shares:
    """One solver's samples, added up."""

    def __init__(self, patched: Patched, samples: Samples) -> None:
        self._patched, self._is_own = patched, cache(self._wrote)
        self._slow = set(filter(self._is_own, samples.slow_lines)) if patched.sizes else set()
        ticks = samples.stacks.total()
        self.effort = Effort(samples.seconds, samples.conflicts, ticks, samples.stopped)
        self.phases: Counter[str] = Counter()
        self.functions: Counter[tuple[str, str]] = Counter()
        self.with_calls: Counter[tuple[str, str]] = Counter()
        self.starts: dict[tuple[str, str], int] = {}
        self._lines: Counter[Line] = Counter(dict.fromkeys(self._slow, 0))
        for stack, count in samples.stacks.items():
            self._add(stack, count)

    def _add(self, stack: Stack, count: int) -> None:
        functions = []
        for path, line in stack:
            if function := function_at(self._patched.tree.get(path, b""), line):
                functions.append((path, function.name))
                self.starts[path, function.name] = function.lineno
        self.phases[_phase(functions)] += count
        self.functions.update(dict.fromkeys(functions[:1], count))
        self.with_calls.update(dict.fromkeys(functions, count))
        if own := next((line for line in stack if self._is_own(line)), None):
            self._lines[own] += count

    def _wrote(self, line: Line) -> bool:
        if not self._patched.sizes:
            return True
        if not (own := self._patched.own_lines.get(line[0])):
            return False
        statement = statement_at(self._patched.tree[line[0]], line[1])
        return not own.isdisjoint(head_lines(statement) if statement else [line[1]])

    def share(self, ticks: int) -> float:
        return ticks / max(1, self.effort.samples)

    def has_changed(self, path: str, name: str) -> bool:
        own = self._patched.own_lines.get(path, ())
        functions = (function_at(self._patched.tree[path], line) for line in own)
        return any(function and function.name == name for function in functions)

    def lines(self) -> list[LineShare]:
        ranked = sorted(self._lines.items(), key=lambda item: (-item[1], item[0]))
        return [self._line_share(path, line, ticks) for (path, line), ticks in ranked]

    def _line_share(self, path: str, line: int, ticks: int) -> LineShare:
        tree, is_slow = self._patched.tree, (path, line) in self._slow
        function = function_at(tree[path], line)
        return LineShare(
            file=path,
            line=line,
            share=self.share(ticks),
            function=function.name if function else "",
            source=self._patched.source_line(path, line).strip(),
            python_objects=is_slow,
            advice=fast_form(tree, path, line) if is_slow else "",
        )


def phase_shares(hack: Shares, base: Shares) -> list[PhaseShare]:
    phases = (
        PhaseShare(name, hack.share(hack.phases[name]), base.share(base.phases[name]))
        for name in (*SEARCH_PHASES, *EARLY_PHASES, OTHER)
    )
    return sorted(phases, key=lambda each: (each.name == OTHER, -each.share))


def function_shares(hack: Shares, base: Shares) -> list[FunctionShare]:
    functions = (
        FunctionShare(
            name=name,
            file=path,
            line=line,
            share=hack.share(hack.functions[path, name]),
            base_share=base.share(base.functions[path, name]),
            share_with_calls=hack.share(hack.with_calls[path, name]),
            changed=hack.has_changed(path, name),
        )
        for (path, name), line in (base.starts | hack.starts).items()
    )
    sampled = (each for each in functions if each.share or each.base_share or each.changed)
    return sorted(sampled, key=lambda each: (-each.share, -each.base_share, each.name))


def _phase(functions: Sequence[tuple[str, str]]) -> str:
    names = [name for path, name in functions if path.startswith((CORE, f"{ROOT}library.py"))]
    early = (phase for phase, roots in EARLY_PHASES.items() if not set(roots).isdisjoint(names))
    nearest = (phase for name in names for phase, roots in SEARCH_PHASES.items() if name in roots)
    return next(early, None) or next(nearest, OTHER)
