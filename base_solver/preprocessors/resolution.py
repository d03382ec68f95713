"""Resolution checking: a variable all of whose resolvents are tautologies needs no clauses."""

from ..core.literals import literal, negated, var
from ..native import Lit, Ref, Var
from .formula import Formula, clauses_with, remove, take_in_hand
from .witnesses import save_with_witness


def check_resolution(f: Formula) -> None:
    for v in range(f.variables - 1, -1, -1):
        recheck(f, v)
    while f.waiting:
        v = f.waiting.pop()
        f.is_waiting[v] = False
        if is_blocked(f, literal(v, True)):
            drop_clauses(f, literal(v, True))
            drop_clauses(f, literal(v, False))


def is_blocked(f: Formula, lit: Lit) -> bool:
    """Only looked at where there are no more pairs of clauses than clauses."""
    positives: int = f.counts[lit]
    negatives: int = f.counts[negated(lit)]
    if positives * negatives > positives + negatives:
        return False
    for positive in clauses_with(f, lit):
        take_in_hand(f, f.arena[positive].lits, True)
        tautologies = 0
        for negative in clauses_with(f, negated(lit)):
            tautologies += count_clashes(f, negative) > 1
        take_in_hand(f, f.arena[positive].lits, False)
        if tautologies < negatives:
            return False
    return True


def count_clashes(f: Formula, ref: Ref) -> int:
    clashes = 0
    for lit in f.arena[ref].lits:
        clashes += f.in_hand[negated(lit)]
    return clashes


def drop_clauses(f: Formula, witness: Lit) -> None:
    for ref in clauses_with(f, witness):
        save_with_witness(f, f.arena[ref].lits, witness)
        for lit in f.arena[ref].lits:
            recheck(f, var(lit))
        remove(f, ref)


def recheck(f: Formula, v: Var) -> None:
    if not f.is_waiting[v]:
        f.is_waiting[v] = True
        f.waiting.append(v)
