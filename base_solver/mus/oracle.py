"""One incremental solver in which groups can be switched on and off.

Each clause of a group gets the literal `-selector`, so it counts only while that selector is true.
An open group's selector is assumed in each call. A settled group's is fixed by a unit clause,
which shortens learnt clauses and lets the solver delete what is dropped.
"""

from __future__ import annotations

from .formula import BACKGROUND, Formula

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container, Iterable

    from ..library import Solver


class Oracle:
    def __init__(
        self, formula: Formula, necessary: Container[int], new_solver: Callable[..., Solver]
    ) -> None:
        self.variables = formula.variables
        self.members = formula.by_group()
        groups = sorted(self.members.keys() - {BACKGROUND})
        candidates = [group for group in groups if group not in necessary]
        # The selectors of the open groups, numbered after the formula's own variables.
        self.open = {group: self.variables + place for place, group in enumerate(candidates, 1)}
        # Where each clause is a group, all variables would be frozen and none eliminated.
        is_plain = len(groups) == len(formula.clauses)
        self.solver = new_solver(pre=False) if is_plain else new_solver()
        self._add_clauses(formula)
        if not is_plain:
            self._freeze_assumable()

    def _add_clauses(self, formula: Formula) -> None:
        add_clause, selectors = self.solver.add_clause, self.open
        for group, clause in zip(formula.groups, formula.clauses, strict=True):
            add_clause([*clause, -selectors[group]] if group in selectors else clause)

    def _freeze_assumable(self) -> None:
        for group, selector in self.open.items():
            for literal in (selector, *self.negation(group)):
                self.solver.freeze(abs(literal))

    def negation(self, group: int) -> list[int]:
        """Literals that say that the group is false; none if it has several clauses."""
        clauses = self.members[group]
        return [-literal for literal in clauses[0]] if len(clauses) == 1 else []

    def solve(self) -> bool:
        """Whether the kept groups and all the open ones can hold together."""
        return bool(self.solver.solve(self.open.values()))

    def solve_without(self, group: int, hints: Iterable[int]) -> bool:
        """The same with one open group left out, and the `hints` assumed."""
        selector = self.open.pop(group)
        assumptions = [-selector, *self.open.values(), *hints]
        self.open[group] = selector
        return bool(self.solver.solve(assumptions))

    def model(self) -> list[int]:
        return self.solver.model()[: self.variables]

    def unused(self, hints: Iterable[int] = ()) -> list[int] | None:
        """After UNSAT: the open groups that the refutation did not use. None if it used a hint."""
        failed = set(self.solver.failed())
        if not failed.isdisjoint(hints):
            return None
        return [group for group, selector in self.open.items() if selector not in failed]

    def keep(self, group: int) -> None:
        self.solver.add_clause([self.open.pop(group)])

    def drop(self, group: int) -> None:
        self.solver.add_clause([-self.open.pop(group)])
