"""A search's turn, measured in propagations so that runs repeat exactly."""

from __future__ import annotations

from collections.abc import Iterable

from ..library import Solver


class Turn:
    def __init__(self, solver: Solver, propagations: int) -> None:
        self.solver = solver
        self.end = solver.signature()["propagations"] + propagations

    @property
    def left(self) -> int:
        return max(0, self.end - self.solver.signature()["propagations"])

    def solve(self, assumptions: Iterable[int], conflicts: int | None = None) -> bool | None:
        """None once the turn, or the number of conflicts, is used up."""
        self.solver.set_budget(conflicts, self.left)
        return self.solver.solve(assumptions)
