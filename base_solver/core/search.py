"""The CDCL loop: propagate; learn from a conflict; or else tidy up and decide.

Each policy is a question and an action in a module of its own, such as `should_restart` and
`restart`. An action must make its question false, or the loop never gets to a decision.
"""

from ..native import CHECKED, Lit, Ref
from .analyze import analyze, find_failed, jump_level
from .branch import decay_scores, pick_variable
from .clauses import add_learnt, refute
from .control import heartbeat, should_stop
from .invariants import check_learnt, check_state
from .literals import FALSE, NONE, TRUE, literal
from .phase import pick_phase
from .proof import release_deletions
from .propagate import propagate
from .reduce import age_clauses, plan_reductions, rate_new_clause, reduce, should_reduce
from .restart import count_conflict, plan_restarts, restart, should_restart
from .share import export_learnt, import_clauses, should_import
from .simplify import should_simplify, simplify
from .state import State
from .trail import assign, backtrack, guess, open_level

SAT = 10
UNSAT = 20
UNKNOWN = 0


def search(s: State) -> int:
    """Decide whether the clauses can hold under `s.assumptions`. After SAT, all is assigned."""
    plan_reductions(s)
    plan_restarts(s)
    while not s.refuted:
        conflict = propagate(s)
        if conflict != NONE:
            learn_from(s, conflict)
        elif should_stop(s):
            return UNKNOWN
        elif should_restart(s):
            restart(s)
        elif should_import(s):
            import_clauses(s)
        else:
            tidy_up(s)
            if not decide(s):
                return UNSAT if s.failed else SAT
    return UNSAT


def learn_from(s: State, conflict: Ref) -> None:
    s.conflicts += 1
    if s.level == 0:
        refute(s)
        return
    release_deletions(s)
    analyze(s, conflict)
    s.conflict_literals += len(s.learnt)
    count_conflict(s)
    backtrack(s, jump_level(s))
    assert_learnt(s)
    decay_scores(s)
    age_clauses(s)


def assert_learnt(s: State) -> None:
    """After the jump, the first literal of `s.learnt` is free and all others are false."""
    if CHECKED:
        check_learnt(s)
    reason = NONE
    if len(s.learnt) > 1:
        reason = add_learnt(s, s.learnt)
        rate_new_clause(s, reason)
    if s.export_limit:
        export_learnt(s)
    assign(s, s.learnt[0], reason)


def tidy_up(s: State) -> None:
    """Before each decision. Nothing may be left to propagate afterwards."""
    heartbeat(s)
    if should_simplify(s):
        simplify(s)
    if should_reduce(s):
        reduce(s)
    if CHECKED:
        check_state(s)


def decide(s: State) -> bool:
    """Open a level for the next assumption or guess. False if there is none, or one has failed."""
    while s.level < len(s.assumptions) and s.values[s.assumptions[s.level]] == TRUE:
        open_level(s)  # an empty one, so that assumption i always has level i + 1
    if s.level < len(s.assumptions):
        return assume(s, s.assumptions[s.level])
    s.decisions += 1
    v = pick_variable(s)
    if v == NONE:
        return False
    guess(s, literal(v, pick_phase(s, v)))
    return True


def assume(s: State, lit: Lit) -> bool:
    if s.values[lit] == FALSE:
        find_failed(s, lit)
        return False
    guess(s, lit)
    return True
