"""From the assignment to a model of the original formula, eliminated variables included.

Each clause in `s.saved` is laid out as NONE, its witness, then its other literals.
"""

from ..native import Lit, Lits
from .literals import NONE, TRUE, negated
from .state import State


def save_clause(s: State, lits: Lits, witness: Lit) -> None:
    """Note a removed clause, which a model can always satisfy by making `witness` true."""
    s.saved.append(NONE)
    s.saved.append(witness)
    for lit in lits:
        if lit != witness:
            s.saved.append(lit)


def save_unit(s: State, witness: Lit) -> None:
    s.saved.append(NONE)
    s.saved.append(witness)


def record_model(s: State) -> None:
    for lit in range(2 * s.variables):
        s.model[lit] = s.values[lit] == TRUE
    satisfied = False
    for i in range(len(s.saved) - 1, 0, -1):
        lit = s.saved[i]
        if lit == NONE:
            satisfied = False
        elif s.model[lit]:
            satisfied = True
        elif s.saved[i - 1] == NONE and not satisfied:
            s.model[lit] = True
            s.model[negated(lit)] = False
