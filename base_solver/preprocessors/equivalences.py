"""Equivalent literals, found as pairs of binary clauses, and replaced by one of their kind."""

from ..core.literals import NONE, negated
from ..native import Lit, Ref, let_python_run
from .formula import Formula, clauses_with, derive, normalize, remove
from .units import propagate_units
from .witnesses import save_with_witness


def substitute_equivalents(f: Formula) -> None:
    """Repeat until nothing is found, since substituting makes new binary clauses."""
    while not f.refuted:
        let_python_run()
        before = len(f.clauses), f.live
        for lit in range(2 * f.variables):
            pair_up(f, lit)
        replace_followers(f)
        propagate_units(f)
        if (len(f.clauses), f.live) == before:
            return


def pair_up(f: Formula, a: Lit) -> None:
    """(a ∨ b) with (a ∨ ¬b) makes `a` a unit; with (¬a ∨ ¬b) it makes `a` equal to ¬b."""
    is_unit = False
    for ref in clauses_with(f, a):
        b = partner(f, ref, a)
        if b != NONE:
            is_unit |= f.in_hand[negated(b)]
            f.in_hand[b] = True
    for ref in clauses_with(f, negated(a)):
        not_b = partner(f, ref, negated(a))
        if not_b != NONE and f.in_hand[negated(not_b)]:
            is_unit |= not unite(f, a, not_b)
    for ref in clauses_with(f, a):
        b = partner(f, ref, a)
        if b != NONE:
            f.in_hand[b] = False
    if is_unit:
        f.new_clause.clear()
        f.new_clause.append(a)
        derive(f, f.new_clause)


def partner(f: Formula, ref: Ref, lit: Lit) -> Lit:
    lits = f.arena[ref].lits
    if len(lits) != 2:
        return NONE
    return lits[1] if lits[0] == lit else lits[0]


def unite(f: Formula, a: Lit, b: Lit) -> bool:
    """False if `a` is already equal to ¬b. Then ¬a implies `a`, and `a` implies ¬a."""
    first, second = leader(f, a), leader(f, b)
    if first == negated(second):
        return False
    if first != second:
        low, high = min(first, second), max(first, second)
        f.leaders[high], f.leaders[negated(high)] = low, negated(low)
    return True


def leader(f: Formula, lit: Lit) -> Lit:
    top = lit
    while f.leaders[top] != NONE:
        top = f.leaders[top]
    while lit != top:
        above = f.leaders[lit]
        f.leaders[lit], f.leaders[negated(lit)] = top, negated(top)
        lit = above
    return top


def replace_followers(f: Formula) -> None:
    """Old clauses go last: the proof of each new one needs the binary clauses among them."""
    f.refs.clear()
    for i in range(len(f.clauses)):
        ref = f.clauses[i]
        if not f.arena[ref].removed and spell_with_leaders(f, ref):
            if normalize(f.new_clause):
                derive(f, f.new_clause)
            f.refs.append(ref)
    for ref in f.refs:
        remove(f, ref)
    for lit in range(2 * f.variables):
        if f.leaders[lit] != NONE:
            f.new_clause.clear()
            f.new_clause.append(lit)
            f.new_clause.append(negated(leader(f, lit)))
            save_with_witness(f, f.new_clause, lit)
    for lit in range(2 * f.variables):
        f.leaders[lit] = NONE


def spell_with_leaders(f: Formula, ref: Ref) -> bool:
    """Put the clause's new form into `f.new_clause`; False if that is its old one."""
    f.new_clause.clear()
    has_changed = False
    for lit in f.arena[ref].lits:
        f.new_clause.append(leader(f, lit))
        has_changed |= f.leaders[lit] != NONE
    return has_changed
