"""A search's turn, measured in propagations and not in seconds, so that runs repeat exactly."""

from __future__ import annotations

from ...library import Solver

CALL_COST = 100  # the Python around a call is worth some propagations too, plus one an assumption


class Turn:
    def __init__(self, solver: Solver, propagations: int) -> None:
        self.solver = solver
        self.end = solver.signature()["propagations"] + propagations

    @property
    def left(self) -> int:
        return max(0, self.end - self.solver.signature()["propagations"])

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> bool | None:
        """None once the turn, or the number of conflicts, is used up."""
        self.solver.set_budget(conflicts, self.left)
        self.end -= CALL_COST + len(assumptions)
        return self.solver.solve(assumptions)
