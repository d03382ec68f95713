"""One incremental solver in which groups can be switched on and off.

Each clause of a group has the literal `-selector`, so it counts only while that selector is true.
An open group's selector is assumed in each call. A settled group's is fixed by a unit clause,
which shortens learnt clauses and lets the solver delete what is dropped.
"""

from __future__ import annotations

from io import BytesIO

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from ...library import Solver


class Oracle:
    """Groups go by their selectors here; `names[g]` is what the file calls group g."""

    def __init__(
        self, unit: Any, formula: Any, names: list[int], new_solver: Callable[..., Solver]
    ) -> None:
        self.unit, self.formula, self.names, self.new_solver = unit, formula, names, new_solver
        size: tuple[int, int] = unit.formula_size(formula)
        self.variables, self.clauses = size
        self.open = list(range(self.variables + 1, self.variables + len(names)))
        self.dropped = 0
        self.unfixed: list[int] = []  # dropped, but the solver has not been told
        # Where each clause is a group, all variables would be frozen and none eliminated.
        is_plain = len(self.open) == self.clauses
        self.solver = new_solver(pre=False) if is_plain else new_solver()
        self.solver.read(BytesIO(b"p cnf 0 %d\n%s" % (self.clauses, unit.selector_text(formula))))
        for selector in [] if is_plain else self.open:
            for literal in (selector, *self.negation(selector)):
                self.solver.freeze(abs(literal))

    def name(self, selector: int) -> int:
        return self.names[selector - self.variables]

    def negation(self, selector: int) -> list[int]:
        literals: list[int] = self.unit.negation(self.formula, selector - self.variables)
        return literals

    def solve(self, extra: Iterable[int] = ()) -> bool:
        """Whether the kept and the open groups can hold together, with `extra` assumed too."""
        while self.unfixed:
            self.solver.add_clause([-self.unfixed.pop()])
        return bool(self.solver.solve([*self.open, *extra]))

    def drop(self, selectors: list[int]) -> None:
        """These are no longer in `open`."""
        self.unit.drop_groups(self.formula, selectors)
        self.unfixed += selectors
        self.dropped += len(selectors)

    def narrow(self, used: set[int]) -> int:
        """Drop all open groups but these, and say how many that were."""
        unused = [selector for selector in self.open if selector not in used]
        if unused:
            self.open = [selector for selector in self.open if selector in used]
            self.drop(unused)
        return len(unused)

    def keep_and_rotate(self, selector: int) -> list[int]:
        """After a model without this group: keep it, and all that rotation finds. Returns them."""
        group = selector - self.variables
        rotated = self.unit.keep_and_rotate(self.formula, group, self.solver.model())
        kept = [selector, *(self.variables + other for other in rotated)]
        for one in kept:
            self.solver.add_clause([one])
        if rotated:
            self.open = sorted(set(self.open).difference(kept))
        return kept

    def rebuilt(self) -> Oracle:
        """A fresh solver, with the kept groups as its background and without the dropped ones."""
        names = [0, *map(self.name, self.open)]
        return Oracle(self.unit, self.unit.remainder(self.formula), names, self.new_solver)
