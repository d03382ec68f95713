"""Which variable to decide: VSIDS, which favours those that took part in recent conflicts."""

from ..native import Var
from .heap import append, clear, contains, heapify, insert, pop_best, raise_key, update
from .literals import FREE, NONE, literal
from .state import State

# In VSIDS, each conflict raises the scores of the variables that analysis meets, and lets all
# scores fade. So the search stays with one hard part of the formula until it is settled. The idea
# is from Chaff (Moskewicz and others, 2001), and the smooth decay from MiniSat. An assigned
# variable stays in the heap until it comes to the top, since backtracking may soon free it again.

SCORE_CEILING = 1e100
MODULUS = 2147483647.0


def pick_variable(s: State) -> Var:
    """A free variable that is not eliminated, or NONE if there is none."""
    if s.rnd_freq and random(s) < s.rnd_freq and s.order.size:
        v = s.order.vars[int(random(s) * s.order.size)]
        if is_free(s, v):
            s.random_decisions += 1
            return v
    while s.order.size:
        v = pop_best(s.order)
        if is_free(s, v):
            return v
    return NONE


def bump_variable(s: State, v: Var) -> None:
    """Analysis has met `v`."""
    raise_score(s, v, s.score_step)


def decay_scores(s: State) -> None:
    """Once a conflict. Raising all later bumps has the effect of lowering all scores."""
    s.score_step *= 1 / s.var_decay


def offer_variable(s: State, v: Var) -> None:
    """`v` is new or has just been unassigned, and must become available to `pick_variable`."""
    if not contains(s.order, v):
        insert(s.order, v, s.scores[v])


def first_score(s: State) -> float:
    return random(s) * 0.00001 if s.rnd_init else 0.0


def raise_score(s: State, v: Var, amount: float) -> None:
    score = s.scores[v] + amount
    if score > SCORE_CEILING:
        rescale_scores(s)
        score *= 1e-100
    s.scores[v] = score
    if contains(s.order, v):
        raise_key(s.order, v, score)


def set_score(s: State, v: Var, score: float) -> None:
    """The heap has its own copy of each score: change one here, or call `rebuild_order` after."""
    s.scores[v] = score
    if contains(s.order, v):
        update(s.order, v, score)


def rescale_scores(s: State) -> None:
    s.score_step *= 1e-100
    for v in range(s.variables):
        s.scores[v] *= 1e-100
        s.order.keys[v] *= 1e-100


def rebuild_order(s: State) -> None:
    clear(s.order)
    for v in range(s.variables):
        if is_free(s, v) and not s.eliminated[v]:
            append(s.order, v, s.scores[v])
    heapify(s.order)


def is_free(s: State, v: Var) -> bool:
    return s.values[literal(v, True)] == FREE


def random(s: State) -> float:
    """MiniSat's generator: a number from 0 up to, but not including, 1."""
    s.rnd_seed *= 1389796
    s.rnd_seed -= int(s.rnd_seed / MODULUS) * MODULUS
    return s.rnd_seed / MODULUS
