"""Unit propagation over occurrence lists, which leaves no fixed variable in any clause."""

from ..core.literals import negated
from ..native import Lit
from .formula import Formula, clauses_with, derive, remove
from .witnesses import save_with_witness


def propagate_units(f: Formula) -> None:
    i = 0
    while i < len(f.clauses) and not f.refuted:  # shortened clauses join at the end
        clause = f.arena[f.clauses[i]]
        i += 1
        if not clause.removed and len(clause.lits) == 1:
            save_with_witness(f, clause.lits, clause.lits[0])
            fix(f, clause.lits[0])


def fix(f: Formula, unit: Lit) -> None:
    for ref in clauses_with(f, negated(unit)):
        f.new_clause.clear()
        for lit in f.arena[ref].lits:
            if lit != negated(unit):
                f.new_clause.append(lit)
        derive(f, f.new_clause)
        remove(f, ref)
    for ref in clauses_with(f, unit):
        remove(f, ref)
