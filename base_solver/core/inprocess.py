"""For hacks that simplify the formula during the search: when to, and how to begin.

The base itself simplifies only before it.
"""

from ..native import Ref, Vec
from .branch import is_free
from .clause import Occurrence
from .clauses import rewrite_clause
from .collect import drop_removed, forget_removed
from .heap import clear, insert
from .literals import FREE, var
from .occurrences import cheapness, fingerprint_of, note_added
from .state import State
from .trail import backtrack


def is_round_due(s: State, rounds: int, gap: int) -> bool:
    """Whether the next of some rounds is due, if they are 1, 2, 3, … gaps of conflicts apart."""
    return 2 * s.conflicts >= gap * (rounds + 1) * (rounds + 2)


def start_round(s: State) -> None:
    """Go to level 0, and leave only free literals in the clauses. All must be propagated."""
    backtrack(s, 0)
    if s.applied_units < len(s.trail):
        s.applied_units = len(s.trail)
        apply_units(s, s.learnts)
        apply_units(s, s.clauses)
        forget_removed(s)


def apply_units(s: State, refs: Vec[Ref]) -> None:
    for ref in refs:
        if not s.arena[ref].removed and has_assigned(s, ref):
            s.new_clause.clear()
            s.new_clause.extend(s.arena[ref].lits)
            rewrite_clause(s, ref, s.new_clause)
    drop_removed(s, refs)


def has_assigned(s: State, ref: Ref) -> bool:
    for lit in s.arena[ref].lits:
        if s.values[lit] != FREE:
            return True
    return False


def list_occurrences(s: State) -> None:
    """Fill `s.occurrences` with the original clauses. During the search nothing keeps it so."""
    drop_removed(s, s.clauses)
    for v in range(s.variables):
        s.occurrences[v].clear()
    for ref in s.clauses:
        occurrence = Occurrence(ref, fingerprint_of(s.arena[ref].lits))
        for lit in s.arena[ref].lits:
            s.occurrences[var(lit)].append(occurrence)


def resume_preprocessing(s: State) -> None:
    """Open preprocessing's books again. `preprocess` or `finish_preprocessing` must follow."""
    start_round(s)
    drop_removed(s, s.clauses)
    drop_removed(s, s.learnts)
    s.preprocessing = True
    s.subsuming_units = len(s.trail)
    clear(s.candidates)
    for lit in range(2 * s.variables):
        s.counts[lit] = 0
        s.occurrences[var(lit)].clear()
    for ref in s.clauses:
        note_added(s, ref)
    for v in range(s.variables):
        if is_free(s, v) and not s.frozen[v] and not s.eliminated[v]:
            insert(s.candidates, v, cheapness(s, v))
