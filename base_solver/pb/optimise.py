"""The two searches take turns, each twice as long as the last, until the bounds meet."""

from __future__ import annotations

from collections.abc import Callable

from ..library import Solver
from .bounds import Bounds
from .cores import CoreSearch
from .descent import Descent
from .formula import Formula
from .linear import Sum, Terms, normal_sum

FIRST_TURN = 1_000_000  # propagations


def minimise(
    formula: Formula, objective: Terms, bounds: Bounds, new_solver: Callable[[], Solver]
) -> None:
    """`bounds.lower` starts as the objective's constant."""
    for variable in [*range(1, formula.true + 1), *(literal for _, literal in objective)]:
        formula.solver.freeze(variable)
    formula.prefer(-literal for _, literal in objective)
    if not formula.solver.solve():
        bounds.close()
        return
    bounds.offer(formula.solver.model())
    cores = CoreSearch(formula, objective, bounds)
    descent = None
    propagations = FIRST_TURN
    while True:
        cores.run(propagations)
        if bounds.room < 0:
            return
        if descent is None or descent.constant < bounds.lower:
            copy = formula.copy_to(new_solver())
            terms, constant = normal_sum(cores.remaining_objective(copy))
            descent = Descent(copy, Sum(terms, constant + bounds.lower), bounds)
        descent.run(propagations)
        propagations *= 2
