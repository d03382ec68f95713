"""Removing the clauses that level 0 has satisfied for good."""

from ..native import Ref, Vec
from .branch import rebuild_order
from .clauses import remove_clause
from .collect import drop_removed, forget_removed
from .state import State
from .trail import is_satisfied


def should_simplify(s: State) -> bool:
    """There are new units, and the search has done about as much work as a pass would cost."""
    has_new_units = s.level == 0 and len(s.trail) != s.simplified_units
    return has_new_units and s.propagations >= s.next_simplify


def simplify(s: State) -> None:
    remove_satisfied(s, s.learnts)
    if not s.preprocessing:
        remove_satisfied(s, s.clauses)
    forget_removed(s)
    rebuild_order(s)
    s.simplified_units = len(s.trail)
    s.next_simplify = s.propagations + s.literals


def remove_satisfied(s: State, refs: Vec[Ref]) -> None:
    for ref in refs:
        if not s.arena[ref].removed and is_satisfied(s, s.arena[ref].lits):
            remove_clause(s, ref)
    drop_removed(s, refs)
