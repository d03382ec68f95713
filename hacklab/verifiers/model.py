"""Checks a model against a formula. A variable that the model leaves out satisfies nothing."""

import numpy as np

from hacklab.formats.dimacs import Cnf, highest_variable
from hacklab.formats.integers import Literals

_SHOWN_LITERALS = 8
_QUICK_SIZE = 500_000
_QUICK_PROPAGATIONS = 2_000_000


def model_fault(cnf: Cnf, model: Literals) -> str | None:
    """Why the literals of `model` do not satisfy `cnf`, or None if they do."""
    highest = max(highest_variable(cnf.literals), highest_variable(model))
    # Indexed by literal: a negative one counts from the end.
    true = np.zeros(2 * highest + 1, np.bool_)
    true[model] = True
    true[0] = False
    if (both := model[true[-model]]).size:
        return f"the model sets variable {abs(both[0])} both true and false"
    closing = cnf.literals == 0
    # Among true literals and closing zeros, a zero that follows no literal marks a bad clause.
    closes = closing[closing | true[cnf.literals]]
    bad = closes.copy()
    bad[1:] &= closes[:-1]
    if not bad.any():
        return None
    index = int(np.count_nonzero(closes[: bad.argmax()]))
    ends = np.flatnonzero(closing)
    clause = cnf.literals[ends[index - 1] + 1 if index else 0 : ends[index]]
    return f"the model does not satisfy clause {index + 1} ({_shown(clause)})"


def quick_model(cnf: Cnf) -> Literals | None:
    """A checked model, if a short search by another solver finds one. It refutes an UNSAT claim."""
    if max(len(cnf.literals), cnf.variables) > _QUICK_SIZE:
        return None
    from pysat.solvers import Minisat22

    with Minisat22() as solver:
        for clause in cnf:
            solver.add_clause(clause)
        solver.prop_budget(_QUICK_PROPAGATIONS)
        if not solver.solve_limited():
            return None
        model = np.array(solver.get_model(), np.int32)
    return None if model_fault(cnf, model) else model


def repeated_literal(model: Literals) -> int | None:
    ordered = np.sort(model)
    repeats = ordered[1:][ordered[1:] == ordered[:-1]]
    return int(repeats[0]) if repeats.size else None


def _shown(clause: Literals) -> str:
    more = ["…"] if len(clause) > _SHOWN_LITERALS else []
    return " ".join([*map(str, clause[:_SHOWN_LITERALS].tolist()), *more, "0"])
