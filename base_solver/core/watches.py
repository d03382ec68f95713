"""Watch lists. Each clause is in those of its first two literals, and in no other."""

from ..native import Lit, Ref
from .clause import Watch
from .state import State


def watch_clause(s: State, ref: Ref) -> None:
    lits = s.arena[ref].lits
    binary = is_binary(s, ref)
    s.watches[lits[0]].append(Watch(ref, binary, lits[1]))
    s.watches[lits[1]].append(Watch(ref, binary, lits[0]))


def is_binary(s: State, ref: Ref) -> bool:
    """Whether propagation may skip the clause, and so leave its literals in either order.

    Not while preprocessing, whose course depends on that order.
    """
    return len(s.arena[ref].lits) == 2 and not s.preprocessing


def unwatch_clause(s: State, ref: Ref) -> None:
    """Take a clause out of propagation now. It stays in the arena, and can be watched again."""
    for i in range(2):
        watches = s.watches[s.arena[ref].lits[i]]
        place = 0
        while watches[place].ref != ref:
            place += 1
        watches.erase(place, place + 1)


def mark_stale(s: State, lit: Lit) -> None:
    if not s.stale[lit]:
        s.stale[lit] = True
        s.stale_lits.append(lit)


def sweep_watches(s: State) -> None:
    """Drop the watches of removed clauses; one pass over a list serves all its removals."""
    for lit in s.stale_lits:
        watches = s.watches[lit]
        kept = 0
        for watch in watches:
            # Copy every watch, but count only those that stay. This is quicker than an `if`,
            # whose outcome the processor could not guess.
            watches[kept] = watch
            kept += not s.arena[watch.ref].removed
        watches.resize(kept)
        s.stale[lit] = False
    s.stale_lits.clear()


def flag_binary_watches(s: State) -> None:
    """Bring the watches made while preprocessing up to date with `is_binary`."""
    sweep_watches(s)
    for lit in range(2 * s.variables):
        watches = s.watches[lit]
        for i in range(len(watches)):
            watch = watches[i]
            watches[i] = Watch(watch.ref, is_binary(s, watch.ref), watch.blocker)
