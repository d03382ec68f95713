"""Adding, shortening and removing clauses. Whatever goes through here reaches the proof."""

from ..native import Lit, Lits, Ref, Vec
from .literals import FALSE, FREE, NONE, TRUE, negated, var
from .occurrences import drop_occurrence, note_added, note_lost
from .proof import log_addition, log_empty_clause, log_removal
from .propagate import propagate
from .sorting import sort_literals
from .state import State
from .trail import assign
from .watches import mark_stale, unwatch_clause, watch_clause


def add_learnt(s: State, lits: Lits) -> Ref:
    """Add two or more literals that follow by propagation; the first two will be watched."""
    log_addition(s, lits)
    ref = store_clause(s, lits)
    s.arena[ref].learnt = True
    s.learnts.append(ref)
    return ref


def add_original(s: State, lits: Vec[Lit], derived: bool) -> None:
    """At level 0, add a clause for good: of the input, or `derived` by propagation."""
    size = len(lits)
    if s.refuted or not tidy(s, lits):
        return
    if not lits:
        refute(s)
    elif len(lits) == 1:
        add_unit(s, lits[0])
    else:
        if derived or len(lits) < size:
            log_addition(s, lits)
        ref = store_clause(s, lits)
        s.clauses.append(ref)
        if s.preprocessing:
            note_added(s, ref)


def add_binary(s: State, first: Lit, second: Lit) -> None:
    """At level 0, add for good a clause of two literals that follows by propagation."""
    s.new_clause.clear()
    s.new_clause.append(first)
    s.new_clause.append(second)
    add_original(s, s.new_clause, True)


def add_unit(s: State, lit: Lit) -> None:
    """At level 0, make a literal that follows by propagation true for good."""
    if s.values[lit] == FREE:
        assign(s, lit, NONE)
    if s.values[lit] == FALSE or propagate(s) != NONE:
        refute(s)


def refute(s: State) -> None:
    """Record a conflict at level 0: the empty clause."""
    if not s.refuted:
        s.refuted = True
        s.propagated = len(s.trail)
        log_empty_clause(s)


def remove_clause(s: State, ref: Ref) -> None:
    """Remove a clause that is no reason above level 0. `forget_removed` takes it off its list."""
    lits = s.arena[ref].lits
    log_removal(s, ref)
    s.literals -= len(lits)
    for i in range(2):
        mark_stale(s, lits[i])
    if s.preprocessing and not s.arena[ref].learnt:
        for lit in lits:
            note_lost(s, lit)
    s.arena.remove(ref)


def strengthen(s: State, ref: Ref, needless: Lit) -> None:
    """At level 0, take a literal out of a clause; the rest must follow by propagation."""
    lits = s.arena[ref].lits
    s.strengthened_clauses += 1
    if s.preprocessing:
        s.queue.append(ref)
    if len(lits) == 2:
        rest = lits[1] if lits[0] == needless else lits[0]
        remove_clause(s, ref)
        add_unit(s, rest)
        return
    log_removal(s, ref)
    unwatch_clause(s, ref)
    kept = 0
    for lit in lits:
        if lit != needless:
            lits[kept] = lit
            kept += 1
    s.arena.shrink(ref, kept)
    s.literals -= 1
    log_addition(s, s.arena[ref].lits)
    watch_clause(s, ref)
    if s.preprocessing:
        drop_occurrence(s, var(needless), ref)
        note_lost(s, needless)


def rewrite_clause(s: State, ref: Ref, lits: Vec[Lit]) -> None:
    """At level 0, give a clause other literals, or fewer, that follow by propagation.

    The old clause must follow from what is left. If the new one is satisfied or unit, it goes.
    """
    if not tidy(s, lits):
        remove_clause(s, ref)
    elif len(lits) < 2 or (s.preprocessing and not s.arena[ref].learnt):
        remove_clause(s, ref)
        add_original(s, lits, True)
    else:
        log_removal(s, ref)
        log_addition(s, lits)
        unwatch_clause(s, ref)
        s.literals -= len(s.arena[ref].lits) - len(lits)
        s.arena.shrink(ref, len(lits))
        for i, lit in enumerate(lits):
            s.arena[ref].lits[i] = lit
        watch_clause(s, ref)


def is_reason(s: State, ref: Ref) -> bool:
    """An implied literal is first in its reason, or second if that is binary."""
    for i in range(2):
        lit = s.arena[ref].lits[i]
        if s.values[lit] == TRUE and s.reasons[var(lit)] == ref:
            return True
    return False


def store_clause(s: State, lits: Lits) -> Ref:
    s.literals += len(lits)
    ref = s.arena.add(lits)
    watch_clause(s, ref)
    return ref


def tidy(s: State, lits: Vec[Lit]) -> bool:
    """Sort, and drop false and repeated literals. False if the clause is always true."""
    sort_literals(lits)
    kept = 0
    previous = NONE
    for lit in lits:
        if s.values[lit] == TRUE or lit == negated(previous):
            return False
        if s.values[lit] == FREE and lit != previous:
            lits[kept] = previous = lit
            kept += 1
    lits.resize(kept)
    return True
