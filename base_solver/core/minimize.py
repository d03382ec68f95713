"""Dropping the literals of a learnt clause that its other literals imply.

The causes of a variable are the other variables of its reason. A literal is redundant if each of
its causes is in the clause, is fixed at level 0, or is redundant in turn: resolving with those
reasons takes the literal out and brings no new one in (Sörensson and Biere, 2009).

What is found out about a variable stays in `s.marks`, so that each is explored at most once for a
conflict (Van Gelder, 2009).
"""

from ..native import Var, i8
from .clause import Visit
from .literals import NONE, var
from .state import State

IMPLIED = 1  # in the clause, or implied by what is
NEEDED = 2  # known not to be


def minimize(s: State) -> None:
    """Keeps the order. The clause's variables are marked IMPLIED; more may be, afterwards."""
    if s.ccmin_mode == 0:
        return
    # With no level to follow, the basic mode looks at a literal's own causes and no further.
    levels = learnt_levels(s) if s.ccmin_mode == 2 else 0
    kept = 1  # the first literal is the only one of its level, so nothing can replace it
    for i in range(1, len(s.learnt)):
        v = var(s.learnt[i])
        if s.reasons[v] == NONE or not is_redundant(s, v, levels):
            s.learnt[kept] = s.learnt[i]
            kept += 1
    s.learnt.resize(kept)


def is_redundant(s: State, v: Var, levels: int) -> bool:
    """Whether every path back from `v` through reasons ends in the clause or at level 0.

    The search is depth first. A path can be as long as the trail, which is too deep for recursion,
    so `s.visits` holds the variables that are waiting for the verdict on one of their causes.
    """
    s.visits.append(Visit(v, 0))
    while s.visits:
        cause = next_open_cause(s)
        if cause == NONE:  # All causes are implied, and so is the variable.
            settle(s, s.visits.pop().variable, IMPLIED)
        elif may_be_implied(s, cause, levels):
            s.visits.append(Visit(cause, 0))
        else:  # One cause is not implied, so nothing that waits for it is.
            while s.visits:
                settle(s, s.visits.pop().variable, NEEDED)
            return False
    return True


def next_open_cause(s: State) -> Var:
    """The latest visit's next cause that is not known to be implied, or NONE."""
    visit = s.visits[-1]
    lits = s.arena[s.reasons[visit.variable]].lits
    for i in range(visit.position, len(lits)):
        cause = var(lits[i])
        if cause != visit.variable and s.marks[cause] != IMPLIED and s.levels[cause] > 0:
            s.visits[-1] = Visit(visit.variable, i + 1)
            return cause
    return NONE


def may_be_implied(s: State, v: Var, levels: int) -> bool:
    """A decision is not. Nor is a variable of a level that the clause lacks, since it depends on
    that level's decision."""
    return s.marks[v] != NEEDED and s.reasons[v] != NONE and levels & level_bit(s, v) != 0


def settle(s: State, v: Var, mark: i8) -> None:
    """A variable of the clause itself keeps the mark that it has."""
    if not s.marks[v]:
        s.marks[v] = mark
        s.marked.append(v)


def learnt_levels(s: State) -> int:
    levels = 0
    for i in range(1, len(s.learnt)):
        levels |= level_bit(s, var(s.learnt[i]))
    return levels


def level_bit(s: State, v: Var) -> int:
    """A set of levels is one number; levels that share a bit only cost a longer walk."""
    return 1 << (s.levels[v] & 31)
