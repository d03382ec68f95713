"""Extending a model of the rewritten formula to one of the original.

A removed clause is saved with a *witness*: one of its literals that can be made true, should the
clause be false, without harming any clause that was left at the time.
"""

from ..core.literals import NONE, negated
from ..native import Lit, Lits
from .formula import Formula


def save_with_witness(f: Formula, lits: Lits, witness: Lit) -> None:
    f.saved.append(NONE)
    f.saved.append(witness)
    f.saved.extend(lits)


def repair_model(f: Formula) -> None:
    """The model is in `f.in_hand`. The latest saved clause goes first."""
    is_true = False
    for i in range(len(f.saved) - 1, 0, -1):
        lit = f.saved[i]
        if lit == NONE:
            is_true = False
        elif f.saved[i - 1] != NONE:
            is_true |= f.in_hand[lit]
        elif not is_true:
            f.in_hand[lit], f.in_hand[negated(lit)] = True, False
