"""Which learnt clauses to keep: the half that took part in conflicts most recently.

Every clause slows propagation down, and most learnt ones are never used again. They follow from
the formula, so dropping them is always sound. A clause's activity rises and fades like a
variable's score (Eén and Sörensson, 2003). The limit keeps growing, so the search must end.
"""

from ..native import Ref
from .clause import Clause
from .clauses import is_reason, remove_clause
from .collect import forget_removed
from .sorting import Ranked, sort_ranked
from .state import State

ACTIVITY_CEILING = 1e20
PRICELESS = 1e300


def should_reduce(s: State) -> bool:
    """Asked before each decision."""
    return len(s.learnts) - len(s.trail) >= s.learnt_limit


def reduce(s: State) -> None:
    s.reductions += 1
    sort_learnts(s)
    for rank in range(len(s.learnts)):
        ref = s.learnts[rank]
        if is_useless(s, s.arena[ref], rank) and not is_reason(s, ref):
            remove_clause(s, ref)
    forget_removed(s)


def usefulness(s: State, clause: Clause) -> float:
    return PRICELESS if len(clause.lits) == 2 else clause.activity


def is_useless(s: State, clause: Clause, rank: int) -> bool:
    """`rank` is the clause's place by usefulness, from 0 for the least useful."""
    count = len(s.learnts)
    is_idle = clause.activity < s.activity_step / count
    return len(clause.lits) > 2 and (rank < count // 2 or is_idle)


def rate_new_clause(s: State, ref: Ref) -> None:
    """The clause has just been learnt; its literals still have their levels of the conflict."""
    raise_activity(s, s.arena[ref])


def bump_clause(s: State, ref: Ref) -> None:
    """Analysis has met this learnt clause."""
    raise_activity(s, s.arena[ref])


def age_clauses(s: State) -> None:
    """Once a conflict. The limit grows by a tenth after 100, 150, 225, … further conflicts."""
    s.activity_step *= 1 / s.cla_decay
    s.limit_countdown -= 1
    if s.limit_countdown == 0:
        s.limit_period *= 1.5
        s.limit_countdown = int(s.limit_period)
        s.learnt_limit *= 1.1


def plan_reductions(s: State) -> None:
    """At the start of each call to solve."""
    s.learnt_limit = len(s.clauses) * (1 / 3)
    s.limit_period = 100
    s.limit_countdown = 100


def raise_activity(s: State, clause: Clause) -> None:
    clause.activity += s.activity_step
    if clause.activity > ACTIVITY_CEILING:
        for ref in s.learnts:
            s.arena[ref].activity *= 1e-20
        s.activity_step *= 1e-20


def sort_learnts(s: State) -> None:
    """Least useful first."""
    s.ranked.clear()
    for ref in s.learnts:
        s.ranked.append(Ranked(usefulness(s, s.arena[ref]), ref))
    sort_ranked(s.ranked)
    for rank in range(len(s.ranked)):
        s.learnts[rank] = s.ranked[rank].item
