"""Preprocessing's books: where each variable occurs, and what eliminating it would cost."""

from ..native import Lit, Lits, Ref, Var, i32
from .branch import is_free
from .clause import Occurrence
from .heap import contains, insert, update
from .literals import literal, var
from .state import State


def note_added(s: State, ref: Ref) -> None:
    lits = s.arena[ref].lits
    occurrence = Occurrence(ref, fingerprint_of(lits))
    s.queue.append(ref)
    s.any_touched = True
    for lit in lits:
        v = var(lit)
        s.occurrences[v].append(occurrence)
        s.counts[lit] += 1
        s.touched[v] = True
        if contains(s.candidates, v):
            update(s.candidates, v, cheapness(s, v))


def note_lost(s: State, lit: Lit) -> None:
    """One clause fewer has `lit`, so its variable is worth another try."""
    v = var(lit)
    s.counts[lit] -= 1
    if contains(s.candidates, v):
        update(s.candidates, v, cheapness(s, v))
    elif is_free(s, v) and not s.frozen[v] and not s.eliminated[v]:
        insert(s.candidates, v, cheapness(s, v))


def cheapness(s: State, v: Var) -> float:
    """Minus the number of pairs of clauses that resolve on `v`."""
    return -1.0 * s.counts[literal(v, True)] * s.counts[literal(v, False)]


def fingerprint_of(lits: Lits) -> i32:
    bits = 0
    for lit in lits:
        bits |= 1 << var(lit) % 31
    return bits


def drop_occurrence(s: State, v: Var, ref: Ref) -> None:
    occurrences = s.occurrences[v]
    kept = 0
    for occurrence in occurrences:
        if occurrence.ref != ref:
            occurrences[kept] = occurrence
            kept += 1
    occurrences.resize(kept)


def clean_occurrences(s: State, v: Var) -> None:
    occurrences = s.occurrences[v]
    kept = 0
    for occurrence in occurrences:
        if not s.arena[occurrence.ref].removed:
            occurrences[kept] = occurrence
            kept += 1
    occurrences.resize(kept)
