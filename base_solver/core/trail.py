"""Assigning and unassigning. The trail lists the true literals in the order they became so."""

from ..native import Lit, Lits, Ref
from .branch import offer_variable
from .literals import FALSE, FREE, NONE, TRUE, negated, var
from .phase import save_phases
from .state import State


def assign(s: State, lit: Lit, reason: Ref) -> None:
    """Make a free literal true. All other literals of `reason` must be false."""
    v = var(lit)
    s.values[lit] = TRUE
    s.values[negated(lit)] = FALSE
    s.levels[v] = s.level
    s.reasons[v] = reason
    s.trail.append(lit)
    s.watches[negated(lit)].prefetch()  # propagation will soon visit them


def unassign(s: State, lit: Lit) -> None:
    s.values[lit] = FREE
    s.values[negated(lit)] = FREE
    offer_variable(s, var(lit))


def open_level(s: State) -> None:
    s.level_starts.append(len(s.trail))
    s.level += 1


def guess(s: State, lit: Lit) -> None:
    """Make a free literal true without a reason, on a level of its own."""
    open_level(s)
    assign(s, lit, NONE)


def backtrack(s: State, level: int) -> None:
    """Undo all levels above `level`, if there are any, and remember their phases."""
    if s.level > level:
        save_phases(s, s.level_starts[level])
        undo_levels(s, level)


def undo_levels(s: State, level: int) -> None:
    """Go back to a lower level. Called directly, as after a trial, it leaves the phases alone."""
    kept = s.level_starts[level]
    for i in range(len(s.trail) - 1, kept - 1, -1):
        unassign(s, s.trail[i])
    s.trail.resize(kept)
    s.propagated = kept
    s.level_starts.resize(level)
    s.level = level


def is_satisfied(s: State, lits: Lits) -> bool:
    for lit in lits:
        if s.values[lit] == TRUE:
            return True
    return False


def count_levels(s: State, lits: Lits) -> int:
    """The LBD, or glue: on how many different levels the literals are, or last were, assigned."""
    s.level_stamp += 1  # a fresh stamp spares clearing the marks of the last count
    count = 0
    for lit in lits:
        level = s.levels[var(lit)]
        if level >= len(s.level_stamps):
            s.level_stamps.resize(level + 1)
        count += s.level_stamps[level] != s.level_stamp
        s.level_stamps[level] = s.level_stamp
    return count
