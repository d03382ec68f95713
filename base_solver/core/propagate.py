"""Unit propagation with two watched literals. The solver spends most of its time here."""

from ..native import Lit, Lits, Ref, Span, peek, usually
from .clause import Watch
from .literals import FALSE, NONE, TRUE
from .state import State
from .trail import assign
from .watches import sweep_watches


def propagate(s: State) -> Ref:
    """Assign all implied literals. Return a clause whose literals are all false, or NONE.

    After NONE, a watched literal is false only in a clause that has a true literal.
    """
    if s.stale_lits:
        sweep_watches(s)
    conflict = NONE
    while conflict == NONE and s.propagated < len(s.trail):
        lit = s.trail[s.propagated]
        s.propagated += 1
        s.propagations += 1
        conflict = visit_watches(s, lit ^ 1)
    return conflict


def visit_watches(s: State, false: Lit) -> Ref:
    """Visit the clauses that watch a literal which has just turned false."""
    watches: Span[Watch] = s.watches[false]
    kept = 0
    for i in range(len(watches)):
        watch = watches[i]
        other = watch.blocker
        if not usually(s.values[other] == TRUE) and not watch.binary:
            prefetch_next(s, watches, i)
            lits = s.arena[watch.ref].lits
            other = put_second(lits, false)
            watch = Watch(watch.ref, False, other)
            if s.values[other] != TRUE and usually(move_watch(s, watch, lits)):
                continue
        # The watch stays: `other` is true, or is the clause's last hope.
        watches[kept] = watch
        kept += 1
        if usually(s.values[other] == TRUE):
            continue
        if s.values[other] == FALSE:
            put_second(s.arena[watch.ref].lits, false)
            s.watches[false].erase(kept, i + 1)
            return watch.ref
        assign(s, other, watch.ref)
    s.watches[false].resize(kept)
    return NONE


def put_second(lits: Lits, watched: Lit) -> Lit:
    """Put one watched literal at position 1 and the other at 0; return the other."""
    other = lits[0] ^ lits[1] ^ watched
    lits[0] = other
    lits[1] = watched
    return other


def move_watch(s: State, watch: Watch, lits: Lits) -> bool:
    """Watch, in place of the false `lits[1]`, a literal that is not false; if there is one."""
    for k in range(2, len(lits)):
        lit = lits[k]
        if s.values[lit] != FALSE:
            lits[k] = lits[1]
            lits[1] = lit
            s.watches[lit].append(watch)
            return True
    return False


def prefetch_next(s: State, watches: Span[Watch], i: int) -> None:
    """Have the next two clauses on their way into the cache while this one is read."""
    s.arena.prefetch(peek(watches, i + 1).ref)
    s.arena.prefetch(peek(watches, i + 2).ref)
