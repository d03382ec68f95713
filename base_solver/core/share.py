"""Clause exchange with the other members of a portfolio. Alone, the solver never comes here."""

from .clauses import add_learnt, add_unit, refute, tidy
from .literals import NONE, var
from .proof import log_addition
from .reduce import rate_new_clause
from .state import State
from .trail import backtrack, count_levels

MOST_WAITING = 100_000  # literals; some restart policies hardly ever reach level 0


def export_learnt(s: State) -> None:
    if count_levels(s, s.learnt) <= s.export_limit:
        log_addition(s, s.learnt)  # a copy for the others, which outlives this member's own
        s.exports.extend(s.learnt)
        s.exports.append(NONE)


def should_import(s: State) -> bool:
    return len(s.imports) > 0 and (s.level == 0 or len(s.imports) > MOST_WAITING)


def import_clauses(s: State) -> None:
    backtrack(s, 0)
    s.learnt.clear()
    for lit in s.imports:
        if lit != NONE:
            s.learnt.append(lit)
            continue
        if not s.refuted and is_usable(s) and tidy(s, s.learnt):
            adopt(s)
        s.learnt.clear()
    s.imports.clear()


def is_usable(s: State) -> bool:
    for lit in s.learnt:
        if var(lit) >= s.variables or s.eliminated[var(lit)]:
            return False
    return True


def adopt(s: State) -> None:
    s.imported_clauses += 1
    if not s.learnt:
        refute(s)
    elif len(s.learnt) == 1:
        add_unit(s, s.learnt[0])
    else:
        for i, lit in enumerate(s.learnt):
            s.levels[var(lit)] = i + 1  # so that a hack which asks for its LBD gets its size
        rate_new_clause(s, add_learnt(s, s.learnt))
