"""Variable elimination: replacing a variable's clauses by all their resolvents on it.

The result is satisfiable exactly if the formula was (Davis and Putnam, 1960). It is done only
where the formula does not grow (Eén and Biere, 2005). The removed clauses of one sign are saved,
so that model.py can give the variable its value afterwards.
"""

from ..native import Lit, Ref, Var, Vec
from .clauses import remove_clause
from .literals import NONE, literal, negated, var
from .model import save_clause, save_unit
from .occurrences import clean_occurrences
from .probe import add_unless_implied
from .state import State
from .subsume import hold, subsume


def try_to_eliminate(s: State, v: Var) -> None:
    split_by_sign(s, v)
    if not is_worth_eliminating(s, v):
        return
    s.eliminated[v] = True
    s.eliminated_variables += 1
    if len(s.positives) > len(s.negatives):
        save_side(s, s.negatives, literal(v, False))
    else:
        save_side(s, s.positives, literal(v, True))
    for positive in s.positives:
        for negative in s.negatives:
            resolve(s, positive, negative, v)
    for occurrence in s.occurrences[v]:
        remove_clause(s, occurrence.ref)
    s.occurrences[v].release()
    add_resolvents(s)
    subsume(s)


def is_worth_eliminating(s: State, v: Var) -> bool:
    """The resolvents are no more than the clauses, plus `grow`, and none is too long."""
    room = len(s.positives) + len(s.negatives) + s.grow
    for positive in s.positives:
        lits = s.arena[positive].lits
        hold(s, lits, True)
        is_too_costly = False
        for negative in s.negatives:
            added = count_added(s, negative, v)
            if added != NONE:
                room -= 1
                is_too_costly = room < 0 or 0 <= s.cl_lim < len(lits) - 1 + added
                if is_too_costly:
                    break
        hold(s, lits, False)
        if is_too_costly:
            return False
    return True


def count_added(s: State, ref: Ref, v: Var) -> int:
    """How many literals resolving on `v` adds to the held clause; NONE if it is a tautology."""
    added = 0
    for lit in s.arena[ref].lits:
        if var(lit) != v:
            if s.in_hand[negated(lit)]:
                return NONE
            added += not s.in_hand[lit]
    return added


def resolve(s: State, longer: Ref, shorter: Ref, v: Var) -> None:
    """Append the resolvent to `s.resolvents`, unless it is a tautology."""
    if len(s.arena[longer].lits) < len(s.arena[shorter].lits):
        longer, shorter = shorter, longer
    lits = s.arena[longer].lits
    hold(s, lits, True)
    if count_added(s, shorter, v) != NONE:
        for lit in s.arena[shorter].lits:
            if var(lit) != v and not s.in_hand[lit]:
                s.resolvents.append(lit)
        for lit in lits:
            if var(lit) != v:
                s.resolvents.append(lit)
        s.resolvents.append(NONE)
    hold(s, lits, False)


def add_resolvents(s: State) -> None:
    s.new_clause.clear()
    for lit in s.resolvents:
        if lit != NONE:
            s.new_clause.append(lit)
        elif not s.refuted:
            add_unless_implied(s, s.new_clause, True)
            s.new_clause.clear()
    s.resolvents.clear()


def split_by_sign(s: State, v: Var) -> None:
    clean_occurrences(s, v)
    s.positives.clear()
    s.negatives.clear()
    for occurrence in s.occurrences[v]:
        is_positive = False
        for lit in s.arena[occurrence.ref].lits:
            is_positive |= lit == literal(v, True)
        side = s.positives if is_positive else s.negatives
        side.append(occurrence.ref)


def save_side(s: State, side: Vec[Ref], lit: Lit) -> None:
    """A model will make `lit` false, unless one of these clauses needs it."""
    for ref in side:
        save_clause(s, s.arena[ref].lits, lit)
    save_unit(s, negated(lit))
