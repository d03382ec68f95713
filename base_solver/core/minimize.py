"""Dropping the literals of a learnt clause that its other literals imply."""

from ..native import Var, i8
from .literals import NONE, var
from .state import State

IMPLIED = 1  # in the clause, or implied by what is
NEEDED = 2  # known not to be


def minimize(s: State) -> None:
    """Keeps the order. The clause's variables are marked IMPLIED; more may be, afterwards."""
    if s.ccmin_mode == 0:
        return
    levels = 0
    for i in range(1, len(s.learnt)):
        levels |= level_bit(s, var(s.learnt[i]))
    kept = 1
    for i in range(1, len(s.learnt)):
        v = var(s.learnt[i])
        s.learnt[kept] = s.learnt[i]
        kept += s.reasons[v] == NONE or not is_redundant(s, v, levels if s.ccmin_mode == 2 else 0)
    s.learnt.resize(kept)


def is_redundant(s: State, v: Var, levels: int) -> bool:
    """Whether every path back from `v` through reasons ends in the clause or at level 0.

    Only variables of the given levels are followed: any other leads to a decision outside the
    clause. The walk is depth first, with the way back in `s.path`, and marks what it settles.
    """
    lits = s.arena[s.reasons[v]].lits
    i = 0
    while True:
        while i < len(lits):
            cause = var(lits[i])
            i += 1
            if cause == v or s.marks[cause] == IMPLIED or s.levels[cause] == 0:
                continue
            if s.marks[cause] or s.reasons[cause] == NONE or not levels & level_bit(s, cause):
                while s.path:
                    settle(s, v, NEEDED)
                    s.path.pop()
                    v = s.path.pop()
                return False
            s.path.append(v)
            s.path.append(i)
            v, i = cause, 0
            lits = s.arena[s.reasons[v]].lits
        if not s.path:
            return True
        settle(s, v, IMPLIED)
        i = s.path.pop()
        v = s.path.pop()
        lits = s.arena[s.reasons[v]].lits


def settle(s: State, v: Var, mark: i8) -> None:
    s.marks[v] = mark
    s.marked.append(v)


def level_bit(s: State, v: Var) -> int:
    """A set of levels is one number; levels that share a bit only cost a longer walk."""
    return 1 << (s.levels[v] & 31)
