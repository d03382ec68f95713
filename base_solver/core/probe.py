"""Trying literals out by propagation: the options `rcheck` and `asymm`."""

from ..native import Lit, Lits, Ref, Var, Vec
from .clauses import add_original, strengthen
from .literals import FALSE, FREE, NONE, TRUE, negated, var
from .occurrences import clean_occurrences
from .propagate import propagate
from .state import State
from .subsume import subsume
from .trail import assign, backtrack, is_satisfied, open_level


def add_unless_implied(s: State, lits: Vec[Lit], derived: bool) -> None:
    if not (s.rcheck and is_implied(s, lits)):
        add_original(s, lits, derived)


def is_implied(s: State, lits: Lits) -> bool:
    """Whether making all the literals false leads to a conflict."""
    open_level(s)
    for lit in lits:
        if s.values[lit] == TRUE:
            backtrack(s, 0)
            return False
        if s.values[lit] == FREE:
            assign(s, negated(lit), NONE)
    return end_probe(s)


def end_probe(s: State) -> bool:
    has_conflict = propagate(s) != NONE
    backtrack(s, 0)
    return has_conflict


def branch_asymmetrically(s: State, v: Var) -> None:
    """Take `v` out of each clause whose other literals cannot all be false."""
    clean_occurrences(s, v)
    if not s.occurrences[v]:
        return
    was_frozen = s.frozen[v]
    s.frozen[v] = True
    # A clause that leaves the list makes the loop miss the next one, as in MiniSat.
    for occurrence in s.occurrences[v]:
        clause = s.arena[occurrence.ref]
        if not s.refuted and not clause.removed and not is_satisfied(s, clause.lits):
            try_without(s, occurrence.ref, v)
    subsume(s)
    s.frozen[v] = was_frozen


def try_without(s: State, ref: Ref, v: Var) -> None:
    needless = NONE
    open_level(s)
    for lit in s.arena[ref].lits:
        if var(lit) == v or s.values[lit] == FALSE:
            needless = lit
        else:
            assign(s, negated(lit), NONE)
    if end_probe(s):
        strengthen(s, ref, needless)
