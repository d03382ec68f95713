"""Deletion: leave out one group at a time, and keep it if the rest is satisfiable."""

from __future__ import annotations

from .formula import BACKGROUND, Formula
from .oracle import Oracle
from .rotation import Rotation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..library import Solver

COUNTERS = ("sat_calls", "unsat_calls", "refined_groups", "rotated_groups", "rebuilds")
SMALLEST_REBUILD = 200  # variables, selectors included; below it a new solver does not pay
TRIM_SHARE = 0.1  # trimming goes on while a round drops this share of the groups


class Extractor:
    """Once `refute` has succeeded, the live groups are unsatisfiable after every step."""

    def __init__(self, formula: Formula, new_solver: Callable[..., Solver]) -> None:
        self.formula, self.new_solver = formula, new_solver
        self.live = {BACKGROUND, *formula.groups}
        self.necessary: set[int] = set()
        self.counters = dict.fromkeys(COUNTERS, 0)
        self.oracle = Oracle(formula, self.necessary, new_solver)
        self.loaded_groups = len(self.live)
        self.rotation: Rotation | None = None
        self.use_hints = True

    def refute(self) -> bool:
        """False if the formula is satisfiable; the oracle then has a model."""
        if self._count(self.oracle.solve()):
            return False
        self._refine(self.oracle.unused() or [])
        return True

    def minimize(self) -> list[int]:
        self._trim()
        while self.oracle.open:
            self._test(self._pick_group())
            self._rebuild_if_due()
        return sorted(self.necessary)

    def _trim(self) -> None:
        """Refute the core again: a second refutation often uses less of it."""
        before = self.loaded_groups
        while self.oracle.open and len(self.live) < (1 - TRIM_SHARE) * before:
            before = len(self.live)
            self._rebuild_if_due()
            self.refute()

    def _pick_group(self) -> int:
        return next(reversed(self.oracle.open))

    def _test(self, group: int) -> None:
        """Any model of the rest falsifies the group, so assuming that is free and narrows the search.

        A refutation that uses these hints shows only that the group is redundant. The next call
        then goes without them, in the hope of dropping many groups at once.
        """
        hints = self.oracle.negation(group) if self.use_hints else []
        if self._count(self.oracle.solve_without(group, hints)):
            self._keep_and_rotate(group)
            self.use_hints = True
            return
        unused = self.oracle.unused(hints)
        self._drop(group)
        self._refine([other for other in unused or () if other != group])
        self.use_hints = bool(hints) == (unused is not None) or not hints and len(unused) < 2

    def _keep_and_rotate(self, group: int) -> None:
        model = self.oracle.model()
        self._keep(group)
        self.rotation = self.rotation or Rotation(self.formula, self.live)
        for found in self.rotation.walk(model, self.oracle.members[group], self.necessary):
            self._keep(found)
            self.counters["rotated_groups"] += 1

    def _refine(self, unused: list[int]) -> None:
        """Clause-set refinement: what a refutation did not use can all go."""
        for group in unused:
            self._drop(group)
        self.counters["refined_groups"] += len(unused)

    def _keep(self, group: int) -> None:
        self.necessary.add(group)
        self.oracle.keep(group)

    def _drop(self, group: int) -> None:
        self.live.remove(group)
        self.oracle.drop(group)

    def _rebuild_if_due(self) -> None:
        """Each model costs time for all variables, so start afresh once half of them are idle."""
        dropped = self.loaded_groups - len(self.live)
        if dropped >= max(SMALLEST_REBUILD, len(self.formula.clauses) // 2) and self.oracle.open:
            self.formula = self.formula.only(self.live)
            self.oracle = Oracle(self.formula, self.necessary, self.new_solver)
            self.loaded_groups, self.rotation = len(self.live), None
            self.counters["rebuilds"] += 1

    def _count(self, satisfiable: bool) -> bool:
        self.counters["sat_calls" if satisfiable else "unsat_calls"] += 1
        return satisfiable
