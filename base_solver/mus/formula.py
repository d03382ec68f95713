"""Clauses in groups. In plain CNF each clause is a group, under its number in the file."""

from __future__ import annotations

from itertools import chain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container

BACKGROUND = 0  # the group that is always present


class Formula:
    def __init__(self, clauses: list[list[int]], groups: list[int], variables: int) -> None:
        self.clauses = clauses
        self.groups = groups  # of each clause
        self.variables = variables

    def by_group(self) -> dict[int, list[list[int]]]:
        members: dict[int, list[list[int]]] = {}
        for group, clause in zip(self.groups, self.clauses, strict=True):
            members.setdefault(group, []).append(clause)
        return members

    def only(self, kept: Container[int]) -> Formula:
        """The background and these groups, with their variables numbered anew from 1."""
        places = [i for i, group in enumerate(self.groups) if group in kept or group == BACKGROUND]
        clauses = [self.clauses[i] for i in places]
        used = sorted(set(map(abs, chain.from_iterable(clauses))))
        names = {}
        for new, old in enumerate(used, start=1):
            names[old], names[-old] = new, -new
        renamed = [list(map(names.__getitem__, clause)) for clause in clauses]
        return Formula(renamed, [self.groups[i] for i in places], len(used))
