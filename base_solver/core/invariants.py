"""What must hold whatever a hack does. Only the checked build looks."""

from ..native import Lit, Ref, Vec
from .literals import FALSE, FREE, NONE, TRUE, negated, to_dimacs, var
from .state import State
from .trail import is_satisfied

WORK_PER_STEP = 200  # a large state is checked less often


def check_learnt(s: State) -> None:
    assert s.values[s.learnt[0]] == FREE, "after the jump, the asserting literal is not free"
    for i in range(1, len(s.learnt)):
        assert s.values[s.learnt[i]] == FALSE, "after the jump, the learnt clause is not unit"


def check_state(s: State) -> None:
    """Holds before each decision."""
    if s.decisions % (1 + s.literals // WORK_PER_STEP):
        return
    check_trail(s)
    check_clauses(s, s.clauses)
    check_clauses(s, s.learnts)
    for lit in range(2 * s.variables):
        check_watches(s, lit)
        assert not s.marks[var(lit)], "a mark of the last analysis was not cleared"


def check_trail(s: State) -> None:
    assert s.propagated == len(s.trail), "a decision is due, but a literal is not yet propagated"
    assert s.level == len(s.level_starts), "s.level and s.level_starts disagree"
    true = 0
    for lit in range(2 * s.variables):
        assert s.values[lit] == -s.values[negated(lit)], "a literal and its negation disagree"
        true += s.values[lit] == TRUE
    assert true == len(s.trail), "the trail does not list each true literal once"
    for lit in s.trail:
        assert s.values[lit] == TRUE, "a literal on the trail is not true"
        assert s.levels[var(lit)] <= s.level, "a literal's level is above the current one"
        if s.levels[var(lit)] > 0 and s.reasons[var(lit)] != NONE:
            check_reason(s, lit, s.reasons[var(lit)])


def check_reason(s: State, implied: Lit, ref: Ref) -> None:
    assert not s.arena[ref].removed, f"the reason of literal {to_dimacs(implied)} has been removed"
    for lit in s.arena[ref].lits:
        assert lit == implied or s.values[lit] == FALSE, "a reason does not imply its literal"


def check_clauses(s: State, refs: Vec[Ref]) -> None:
    for ref in refs:
        if not s.arena[ref].removed:
            lits = s.arena[ref].lits
            assert is_watched(s, lits[0], ref) and is_watched(s, lits[1], ref), (
                f"clause {[to_dimacs(lit) for lit in lits]} lacks a watch on lits[0] or lits[1]"
            )
            assert s.values[lits[0]] + s.values[lits[1]] > 2 * FALSE or is_satisfied(s, lits), (
                f"propagation has missed clause {[to_dimacs(lit) for lit in lits]}"
            )


def is_watched(s: State, lit: Lit, ref: Ref) -> bool:
    for watch in s.watches[lit]:
        if watch.ref == ref:
            return True
    return False


def check_watches(s: State, lit: Lit) -> None:
    for watch in s.watches[lit]:
        if s.arena[watch.ref].removed:
            assert s.stale[lit], "a removed clause is still watched; use remove_clause"
        else:
            lits = s.arena[watch.ref].lits
            assert lit == lits[0] or lit == lits[1], "a watch is in the list of the wrong literal"
