"""For hacks that find equivalent literals: recording them, and keeping one of each kind.

The base itself finds none.
"""

from ..native import Lit, Ref, Var, Vec
from .branch import rebuild_order
from .clauses import add_binary, add_unit, rewrite_clause
from .collect import drop_removed, forget_removed
from .literals import FREE, NONE, literal, negated, var
from .model import save_clause
from .state import State


def representative(s: State, lit: Lit) -> Lit:
    """The one literal that stands for all those known to be equivalent to `lit`."""
    while s.equivalents[lit] != NONE:
        lit = s.equivalents[lit]
    return lit


def merge_literals(s: State, first: Lit, second: Lit) -> Var:
    """At level 0, record that two literals are equivalent. Each must propagate to the other.

    Returns the variable that has now got a representative, or NONE if none has.
    Call `replace_equivalents` before the search goes on.
    """
    kept, replaced = representative(s, first), representative(s, second)
    if kept == replaced:
        return NONE
    add_binary(s, negated(first), second)
    add_binary(s, first, negated(second))
    if kept == negated(replaced) and not s.refuted:
        add_unit(s, kept)  # which then implies its own negation
    if s.refuted or s.values[kept] != FREE:
        return NONE
    if s.frozen[var(replaced)] and not s.frozen[var(kept)]:
        kept, replaced = replaced, kept  # what stands for a frozen variable must never go
    s.equivalents[replaced] = kept
    s.equivalents[negated(replaced)] = negated(kept)
    s.unreplaced += 1
    return var(replaced)


def replace_equivalents(s: State) -> None:
    """At level 0, put its representative in the place of each literal, in all clauses.

    No `Ref` in a local variable is valid afterwards.
    """
    if not s.unreplaced:
        return
    s.unreplaced = 0
    replace_in(s, s.learnts)
    replace_in(s, s.clauses)
    for v in range(s.variables):
        if s.equivalents[literal(v, True)] != NONE and not s.eliminated[v]:
            retire(s, v)
    forget_removed(s)
    rebuild_order(s)


def replace_in(s: State, refs: Vec[Ref]) -> None:
    for ref in refs:
        if s.refuted or s.arena[ref].removed:
            continue
        has_changed = False
        s.new_clause.clear()
        for lit in s.arena[ref].lits:
            s.new_clause.append(representative(s, lit))
            has_changed |= s.new_clause[-1] != lit
        if has_changed:
            rewrite_clause(s, ref, s.new_clause)
    drop_removed(s, refs)


def retire(s: State, v: Var) -> None:
    """`v` is in no clause now. If the caller may name it again, two new ones tie it to the rest."""
    for lit in range(2 * v, 2 * v + 2):
        other = negated(representative(s, lit))
        if s.frozen[v]:
            add_binary(s, lit, other)
        else:
            s.new_clause.resize(1)
            s.new_clause[0] = other
            save_clause(s, s.new_clause, lit)
    if not s.frozen[v]:
        s.eliminated[v] = True
        s.eliminated_variables += 1
