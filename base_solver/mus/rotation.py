"""Recursive model rotation (Belov and Marques-Silva, 2011): necessary groups without a search.

An assignment that falsifies one group alone shows that this group is necessary. Flip a variable of
a false clause: if again one group alone is false, that one is necessary too, and so on from there.
"""

from __future__ import annotations

from .formula import BACKGROUND, Formula

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    Clauses = list[list[int]]


class Rotation:
    """`live` is the caller's own set of the groups that are not dropped, the background too."""

    def __init__(self, formula: Formula, live: set[int]) -> None:
        self.live = live
        self.occurrences: dict[int, list[tuple[int, list[int]]]] = {}
        for entry in zip(formula.groups, formula.clauses, strict=True):
            for literal in entry[1]:
                self.occurrences.setdefault(literal, []).append(entry)

    def walk(self, model: list[int], clauses: Clauses, necessary: set[int]) -> Iterator[int]:
        """From a model of all but the group of `clauses`, yield groups not yet in `necessary`.

        The caller adds each one to that set. The walk is depth first, on a stack of its own.
        """
        true = set(model)
        stack = [(0, _mending([clause for clause in clauses if true.isdisjoint(clause)]))]
        while stack:
            arrival, choices = stack[-1]
            if not choices:
                stack.pop()
                if arrival:
                    _make_true(true, -arrival)
                continue
            literal = choices.pop()
            _make_true(true, literal)
            group, broken = self._sole_victim(true, -literal, necessary)
            if broken:
                yield group
                stack.append((literal, _mending(broken, but=-literal)))
            else:
                _make_true(true, -literal)

    def _sole_victim(self, true: set[int], lost: int, necessary: set[int]) -> tuple[int, Clauses]:
        """The clauses that losing a literal has falsified, if they are all of one new group."""
        victim, broken = BACKGROUND, []
        for group, clause in self.occurrences.get(lost, ()):
            if true.isdisjoint(clause) and group in self.live:
                if group == BACKGROUND or group in necessary or (broken and group != victim):
                    return BACKGROUND, []
                victim = group
                broken.append(clause)
        return victim, broken


def _mending(broken: Clauses, but: int = 0) -> list[int]:
    """The literals each of which satisfies all these clauses."""
    first, *others = broken
    return [lit for lit in first if lit != but and all(lit in other for other in others)]


def _make_true(true: set[int], literal: int) -> None:
    true.discard(-literal)
    true.add(literal)
