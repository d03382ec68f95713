"""Three searches take turns, each round twice as long as the last, until the bounds meet."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

from ...library import Solver
from .bounds import Bounds
from .certificate.journal import Journal
from .cores import CoreSearch
from .descent import Descent
from .formula import Extent, Formula
from .linear import Sum
from .swaps import Swaps

FIRST_TURN = 1_000_000  # propagations
MOST_GROWTH = 2  # how much longer the cores may make the objective that the descent encodes


def minimise(
    formula: Formula,
    objective: Sum,
    bounds: Bounds,
    new_solver: Callable[[str, Journal | None], Solver],
) -> None:
    """Ends when no wanted model is left. The cores use `formula`, and the others copies of it."""

    def copy(role: str, extent: Extent) -> Formula:
        is_certified = formula.journal and role != "swaps"  # which proves nothing
        journal = Journal(formula.journal, extent.notes) if is_certified else None
        return formula.copy_to(new_solver(role, journal), extent, journal)

    if not _find_any_model(formula, objective, bounds):
        return
    plain = formula.extent()
    cores = CoreSearch(formula, objective.terms, bounds)
    swaps = descent = None
    for propagations in (FIRST_TURN << doublings for doublings in count()):
        cores.run(propagations)
        if bounds.have_met:
            return
        if not cores.remaining_length():
            continue  # any model would now be optimal, so the others have nothing to add
        swaps = swaps or Swaps(copy("swaps", plain), objective.terms, bounds)
        swaps.run(propagations // 4)
        if bounds.have_met:
            return
        if cores.remaining_length() > MOST_GROWTH * len(objective.terms):
            descent = descent or Descent(copy("descent", plain), objective, bounds)
        elif descent is None or descent.constant < bounds.lower:
            with_cores = copy("descent", formula.extent())
            descent = Descent(with_cores, cores.remaining_objective(with_cores), bounds)
        descent.run(propagations)


def _find_any_model(formula: Formula, objective: Sum, bounds: Bounds) -> bool:
    """This first call preprocesses, and must leave the literals that the cores will name."""
    for _, literal in objective.terms:
        formula.solver.freeze(literal)
        formula.solver.set_phase(-literal)
    if not formula.solver.solve():
        return False
    bounds.offer(formula.solver.model())
    return True
