"""A hack's own lines: which ran, and which are to blame for a failure."""

import ast
import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import cached_property

from hacklab.check.findings import Finding, Kind, Place, Severity
from hacklab.check.trial import Line, Result
from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.hacks.syntax import parsed
from hacklab.hacks.tree import lines_of

CORE = f"{ROOT}core/"
MOST_GUESSES = 3
# What a failure's message speaks of, and the words of the lines that can bring that about.
_LEADS = {
    r"removed|reference of a clause|moved": r"remove_clause|is_reason|forget_removed|\.move\(",
    r"watch|missed": r"watch|lits\[.*\] = ",
    r"jump|level": r"backtrack|jump|level",
    r"proof|UNSAT|derive": r"learnt|strengthen|add_unit|add_original|redundant|refute|kept",
    r"model": r"model|pick_variable|order|offer_variable|remove_clause|save_",
    r"mark": r"marks|marked",
    r"progress": r"while |should_|restart",
    r"propagated": r"assign\(|propagated",
}


class OwnLines:
    def __init__(self, patched: Patched) -> None:
        self._patched = patched

    @cached_property
    def _statements(self) -> dict[Line, Line]:
        """For each line of a statement in a function of a changed file, the line it starts on."""
        return {
            (path, line): (path, first)
            for path in self._patched.sizes
            if path.endswith(".py")
            for first, last in _spans(self._patched.tree.get(path, b""))
            for line in range(first, last + 1)
        }

    @cached_property
    def _written(self) -> set[Line]:
        return {(path, n) for path, lines in self._patched.own_lines.items() for n in lines}

    @cached_property
    def _beside_gaps(self) -> set[Line]:
        """The lines on both sides of those that the hack removes."""
        found: set[Line] = set()
        for path in self._patched.sizes.keys() & self._patched.tree.keys():
            old, new = (
                each.get(path, b"") for each in (self._patched.base.tree, self._patched.tree)
            )
            for change, *_, start, _ in SequenceMatcher(
                None, lines_of(old), lines_of(new)
            ).get_opcodes():
                if change == "delete":
                    found |= {(path, start), (path, start + 1)}
        return found

    @cached_property
    def statements(self) -> set[Line]:
        """Where each statement starts that the hack has written a part of."""
        return self._starts(self._written)

    @cached_property
    def watched(self) -> list[Line]:
        starts = self._starts(self._written | self._beside_gaps)
        return sorted(line for line, start in self._statements.items() if start in starts)

    def unreached(self, results: Iterable[Result]) -> list[Place]:
        ran = self._starts(line for result in results for line in result.reached)
        return self.places(line for line in self.statements - ran if line[0].startswith(CORE))

    def own(self, reached: Iterable[Line]) -> list[Place]:
        """The hack's statements among these lines."""
        return self.places(self._starts(reached) & self.statements)

    def places(self, lines: Iterable[Line]) -> list[Place]:
        return [self._place(line) for line in sorted(lines)]

    def blame(self, failed: Result, passed: Sequence[Result]) -> Finding:
        """The hack's innermost line on the traceback; failing that, a guess."""
        assert failed.failure
        failure, path_of = failed.failure, self._patched.path_of
        frames = [(path, line) for file, line in failure.frames if (path := path_of(file))]
        own = [line for line in frames if line in self._written or line in self.statements]
        if failure.kind is Kind.ENDLESS:  # It was stopped anywhere, maybe in a loop's callee.
            loops = [line for frame in frames for line in self._loops_around(frame)]
            sleeping = [line for line in own if "sleep" in self._place(line).source]
            looping = [line for line in loops if line in self._written]
            own = sleeping or looping or (own if failure.at_import else [])
        inside = frames and frames[-1] not in own and failure.kind is not Kind.ENDLESS
        places = own[-1:] or self._suspects(failed, passed, failure.message, frames)
        return Finding(
            failure.kind,
            Severity.PROBLEM,
            failure.message,
            tuple(map(self._place, places)),
            guessed=bool(places) and not own,
            seen_at=self._place(frames[-1]) if inside else None,
        )

    def _suspects(
        self, failed: Result, passed: Sequence[Result], message: str, frames: Sequence[Line]
    ) -> list[Line]:
        """Lines that ran in the failing trial; first those that fit it, and that seldom pass."""
        ran = self._starts(failed.reached)
        changed = self._written | self._beside_gaps
        candidates = ran or self._starts(changed) or changed
        passing = [self._starts(result.reached) for result in passed]
        leads = [words for topic, words in _LEADS.items() if re.search(topic, message)]
        files = {path for path, _ in frames[-1:]}

        def suspicion(line: Line) -> float:
            source = self._place(line).source
            rarity = 1 - sum(line in each for each in passing) / (len(passing) or 1)
            fits = any(re.search(words, source) for words in leads)
            return rarity + 0.6 * fits + 0.3 * (line[0] in files) + 0.1 * (line in self._written)

        visible = [line for line in sorted(candidates) if self._place(line).source]
        return sorted(visible, key=suspicion, reverse=True)[:MOST_GUESSES]

    def _loops_around(self, frame: Line) -> list[Line]:
        path, line = frame
        return [
            (path, node.lineno)
            for node in ast.walk(parsed(self._patched.tree[path]))
            if isinstance(node, ast.While) and node.lineno <= line <= (node.end_lineno or 0)
        ]

    def _starts(self, lines: Iterable[Line]) -> set[Line]:
        return {self._statements[line] for line in lines if line in self._statements}

    def _place(self, line: Line) -> Place:
        return Place(*line, self._patched.source_line(*line).strip())


def _spans(source: bytes) -> Iterator[tuple[int, int]]:
    """The first and last line of each statement that a sound run can reach, without its block."""
    for function in parsed(source).body:
        for node in ast.walk(function) if isinstance(function, ast.FunctionDef) else ():
            match node:
                case ast.Raise() | ast.Global() | ast.Pass() | ast.FunctionDef():
                    pass
                case ast.Expr(ast.Constant()) | ast.AnnAssign(value=None):
                    pass
                case ast.If(head) | ast.While(head) | ast.For(_, head) | ast.Match(head):
                    yield node.lineno, head.end_lineno or node.lineno
                case ast.stmt():
                    is_block = hasattr(node, "body")
                    yield node.lineno, node.lineno if is_block else node.end_lineno or node.lineno
