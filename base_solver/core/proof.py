"""DRAT output. A hack that adds and removes clauses through clauses.py needs nothing from here.

Two habits make the order of those calls forgiving. Literals assigned at level 0 are logged as
units by themselves. And deletions are held back until the next conflict, so a clause may be
removed before the one that replaces it is added.
"""

from ..native import Lits, Ref
from .drat import ADD, DELETE, write_step
from .state import State

BUFFER_BYTES = 1 << 16


def log_addition(s: State, lits: Lits) -> None:
    if s.proving:
        log_units(s)
        write_step(s.proof, ADD, lits, s.binary_proof)


def log_deletion(s: State, lits: Lits) -> None:
    if s.proving and s.logs_deletions:
        write_step(s.deletions, DELETE, lits, s.binary_proof)


def log_removal(s: State, ref: Ref) -> None:
    """In a portfolio's proof an original clause is everyone's, so one member may not delete it."""
    if s.arena[ref].learnt or not s.shares_proof:
        log_deletion(s, s.arena[ref].lits)


def log_lemma(s: State, lits: Lits) -> None:
    """A step that only the proof needs: until the next conflict, other clauses may rest on it."""
    log_addition(s, lits)
    if len(lits) > 1:  # checkers disagree on what deleting a unit means
        log_deletion(s, lits)


def log_empty_clause(s: State) -> None:
    if s.proving:
        log_units(s)
        s.unit.clear()
        write_step(s.proof, ADD, s.unit, s.binary_proof)


def release_deletions(s: State) -> None:
    """Call only where no clause that is still to be added depends on a removed one."""
    if s.proving:
        log_units(s)
        s.proof.take_from(s.deletions)
        if len(s.proof) > BUFFER_BYTES:
            flush_proof(s)


def flush_proof(s: State) -> None:
    if s.proving:
        log_units(s)
        s.proof_file.write(s.proof.take())


def log_units(s: State) -> None:
    units = s.level_starts[0] if s.level else len(s.trail)
    while s.proved_units < units:
        s.unit.resize(1)
        s.unit[0] = s.trail[s.proved_units]
        write_step(s.proof, ADD, s.unit, s.binary_proof)
        s.proved_units += 1
