"""From a conflict to a clause that prevents it: resolution up to the first UIP.

Start with the false clause, and resolve it with the reasons of its literals, the latest first,
until it has one literal of the current level. That literal is the first unique implication point
(UIP). After jumping back, the clause is unit and flips it. Learning is from GRASP (Marques-Silva
and Sakallah, 1996); stopping at the first UIP is from Zhang and others (2001).

The resolvent is never written out. Its variables are marked in `s.marks`; those of earlier levels
are collected in `s.learnt`, and those of the current level are only counted.
"""

from ..native import Lit, Lits, Ref, Var
from .branch import bump_variable
from .literals import NONE, negated, var
from .minimize import IMPLIED, minimize
from .reduce import bump_clause
from .state import State


def analyze(s: State, conflict: Ref) -> None:
    """Fill `s.learnt` with false literals; only the first is of the current level."""
    resolve_to_uip(s, conflict)
    size = len(s.learnt)
    minimize(s)
    s.minimized_literals += size - len(s.learnt)
    clear_marks(s)


def resolve_to_uip(s: State, conflict: Ref) -> None:
    """Replace the latest literal by its reason, until one alone is left of the current level."""
    s.learnt.resize(1)  # place 0 waits for the UIP
    unresolved = take_literals(s, conflict)
    position = len(s.trail)
    while unresolved:
        position -= 1
        while not s.marks[var(s.trail[position])]:
            position -= 1
        latest = s.trail[position]
        unresolved -= 1
        if unresolved:
            unresolved += take_literals(s, s.reasons[var(latest)])
        s.marks[var(latest)] = 0
    s.learnt[0] = negated(latest)


def take_literals(s: State, ref: Ref) -> int:
    """Mark a clause's new literals. Count those of the current level; learn the earlier ones."""
    if s.arena[ref].learnt:
        bump_clause(s, ref)
    current = 0
    for lit in s.arena[ref].lits:
        v = var(lit)
        if s.marks[v] or s.levels[v] == 0:
            continue
        bump_variable(s, v)
        s.marks[v] = IMPLIED
        s.arena.prefetch(s.reasons[v])  # resolution or minimisation will soon read it
        if s.levels[v] == s.level:
            current += 1
        else:
            s.learnt.append(lit)
            s.marked.append(v)
    return current


def jump_level(s: State) -> int:
    """The level at which `s.learnt` is unit. A literal of that level moves up to be watched."""
    if len(s.learnt) == 1:
        return 0
    highest, level = 1, 0
    for i in range(1, len(s.learnt)):
        if s.levels[var(s.learnt[i])] > level:
            highest, level = i, s.levels[var(s.learnt[i])]
    s.learnt[1], s.learnt[highest] = s.learnt[highest], s.learnt[1]
    return level


def find_failed(s: State, assumption: Lit) -> None:
    """Fill `s.failed` with a false assumption, and the earlier ones that made it so."""
    s.failed.append(assumption)
    if s.levels[var(assumption)] == 0:
        return
    mark_causes(s, s.failed)
    for i in range(len(s.trail) - 1, s.level_starts[0] - 1, -1):
        v = var(s.trail[i])
        if s.marks[v] and s.reasons[v] == NONE:
            s.failed.append(s.trail[i])
    clear_marks(s)


def mark_causes(s: State, lits: Lits) -> None:
    """Mark the variables of assigned literals, and all that their values depend on."""
    for lit in lits:
        mark_variable(s, var(lit))
    done = 0
    while done < len(s.marked):
        reason = s.reasons[s.marked[done]]
        done += 1
        if reason != NONE:
            for lit in s.arena[reason].lits:
                mark_variable(s, var(lit))


def mark_variable(s: State, v: Var) -> bool:
    """Mark `v` until `clear_marks`. False if it is already marked, or belongs to level 0."""
    if s.marks[v] == IMPLIED or s.levels[v] == 0:
        return False
    s.marks[v] = IMPLIED
    s.marked.append(v)
    return True


def clear_marks(s: State) -> None:
    for v in s.marked:
        s.marks[v] = 0
    s.marked.clear()
