"""Unit propagation with two watched literals. The solver spends most of its time here."""

from ..native import Lit, Lits, Ref, Span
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
    conflict = NONE
    first_gap = len(watches)
    for n in range(find_unblocked(s, watches)):
        i = s.unblocked[n]
        watch = watches[i]
        other = watch.blocker
        if s.values[other] == TRUE:
            continue
        if not watch.binary:
            lits = s.arena[watch.ref].lits
            other = put_second(lits, false)
            watches[i] = Watch(watch.ref, False, other)
            if s.values[other] == TRUE:
                continue
            if move_watch(s, watch.ref, lits):
                watches[i] = Watch(0, False, NONE)
                first_gap = min(first_gap, i)
                continue
        if s.values[other] == FALSE:
            conflict = watch.ref
            put_second(s.arena[conflict].lits, false)
            break
        assign(s, other, watch.ref)
    s.watches[false].resize(close_gaps(watches, first_gap))
    return conflict


def find_unblocked(s: State, watches: Span[Watch]) -> int:
    """List in `s.unblocked` the watches whose blocker is not true, and count them.

    Sifting first needs no branch, and lets the clauses load ahead of their use.
    """
    if len(s.unblocked) < len(watches):
        s.unblocked.resize(len(watches))
    count = 0
    for i in range(len(watches)):
        s.unblocked[count] = i
        count += s.values[watches[i].blocker] != TRUE
    for n in range(count):
        watch = watches[s.unblocked[n]]
        s.arena.prefetch(0 if watch.binary else watch.ref)
    return count


def put_second(lits: Lits, watched: Lit) -> Lit:
    """Put one watched literal at position 1 and the other at 0; return the other."""
    other = lits[0] ^ lits[1] ^ watched
    lits[0] = other
    lits[1] = watched
    return other


def move_watch(s: State, ref: Ref, lits: Lits) -> bool:
    """Watch, in place of the false `lits[1]`, a literal that is not false; if there is one."""
    for k in range(2, len(lits)):
        lit = lits[k]
        if s.values[lit] != FALSE:
            lits[k] = lits[1]
            lits[1] = lit
            s.watches[lit].append(Watch(ref, False, lits[0]))
            return True
    return False


def close_gaps(watches: Span[Watch], first_gap: int) -> int:
    """Move up the watches that stay, in order, and count them."""
    kept = first_gap
    for i in range(first_gap + 1, len(watches)):
        watch = watches[i]
        watches[kept] = watch
        kept += watch.blocker != NONE
    return kept
