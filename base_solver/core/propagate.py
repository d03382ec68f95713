"""Unit propagation with two watched literals. The solver spends most of its time here.

A clause cannot imply anything while two of its literals are not false. So it watches two, and is
visited only when one of those turns false. Backtracking makes no literal false, and so needs no
work on the watches. The idea is from Chaff (Moskewicz and others, 2001).

Each watch also carries a blocker, another literal of its clause. If that is true, the visit ends
without fetching the clause from memory (Chu, Harwood and Stuckey, 2009).
"""

from ..native import Lit, Lits, Ref, Span, peek, usually
from .clause import Watch
from .literals import FALSE, NONE, TRUE, negated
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
        conflict = visit_watches(s, negated(lit))
    return conflict


def visit_watches(s: State, false: Lit) -> Ref:
    """Visit the clauses that watch a literal which has just turned false.

    The watches that stay are copied down to the first `kept` places of the list.
    """
    watches: Span[Watch] = s.watches[false]
    kept = 0
    for i in range(len(watches)):
        watch = watches[i]

        # Case 1: the blocker is true, so the clause is satisfied and need not even be read.
        if usually(s.values[watch.blocker] == TRUE):
            watches[kept] = watch
            kept += 1
            continue

        # Find the other watched literal. In a binary clause it is the blocker.
        other = watch.blocker
        if not watch.binary:
            prefetch_next(s, watches, i)
            lits = s.arena[watch.ref].lits
            other = put_second(lits, false)
            watch = Watch(watch.ref, False, other)

            # Case 2: the other watched literal is true. From now on it is the blocker.
            if s.values[other] == TRUE:
                watches[kept] = watch
                kept += 1
                continue

            # Case 3: a third literal is not false, and takes over the watch.
            if usually(move_watch(s, watch, lits)):
                continue

        # Case 4: all literals but `other` are false. The clause is in conflict, or is unit.
        watches[kept] = watch
        kept += 1
        if s.values[other] == FALSE:
            put_second(s.arena[watch.ref].lits, false)  # analysis reads a binary clause too
            s.watches[false].erase(kept, i + 1)  # the watches that were not visited all stay
            return watch.ref
        assign(s, other, watch.ref)
    s.watches[false].resize(kept)
    return NONE


def put_second(lits: Lits, watched: Lit) -> Lit:
    """Put one watched literal at position 1 and the other at 0; return the other."""
    # `watched` is one of the two, and x ^ x is 0, so this leaves the other. An `if` would go
    # either way at random, and the processor loses time whenever it guesses a branch wrongly.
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
