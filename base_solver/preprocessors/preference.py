"""Variable addition's two choices: which literal to try next, and which of equal partners."""

from ..core.heap import contains, insert, pop_best, update
from ..core.literals import NONE, is_positive, literal, var
from ..native import Lit, PerVar, Var, Vec
from .formula import Formula, clauses_with

FREQUENT_FIRST = 0
RARE_FIRST = 1

THREE_HOP = 0
MOST_FREQUENT = 1
LEAST_FREQUENT = 2


def enqueue(f: Formula, lit: Lit) -> None:
    """Queue a literal, or bring its place up to date."""
    heap = f.positives if is_positive(lit) else f.negatives
    if contains(heap, var(lit)):
        update(heap, var(lit), priority(f, lit))
    elif f.counts[lit]:
        insert(heap, var(lit), priority(f, lit))


def dequeue(f: Formula) -> Lit:
    if f.negatives.size and (not f.positives.size or f.negatives.keys[0] >= f.positives.keys[0]):
        return literal(pop_best(f.negatives), False)
    return literal(pop_best(f.positives), True) if f.positives.size else NONE


def priority(f: Formula, lit: Lit) -> float:
    """Ties go to the lower literal, so that like parts of a formula are treated alike."""
    if f.queue_order == FREQUENT_FIRST:
        return f.counts[lit] - lit / 2**32
    return -f.counts[lit] - lit / 2**32 if f.queue_order == RARE_FIRST else draw(f)


def appeal(f: Formula, lit: Lit) -> float:
    """Among literals with equally many matches, the highest joins the factors."""
    if f.tie_break == THREE_HOP:
        return count_walks(f, var(f.factors[0]), var(lit))
    if f.tie_break == MOST_FREQUENT:
        return f.counts[lit]
    return -f.counts[lit] if f.tie_break == LEAST_FREQUENT else draw(f)


def draw(f: Formula) -> int:
    """Park and Miller's generator."""
    f.seed = f.seed * 48271 % 2147483647
    return f.seed


def count_walks(f: Formula, start: Var, end: Var) -> float:
    """Walks of three steps between two variables, each step within one clause.

    Floats cannot overflow. The first two steps are kept until `forget_walks`.
    """
    if not f.near:
        spread(f, start, 1.0, f.one_hop, f.near)
        for v in f.near:
            spread(f, v, f.one_hop[v], f.two_hops, f.far)
    walks = 0.0
    for lit in range(2 * end, 2 * end + 2):
        f.effort -= f.counts[lit]
        for ref in clauses_with(f, lit):
            for other in f.arena[ref].lits:
                walks += f.two_hops[var(other)]
    return walks


def spread(f: Formula, v: Var, walks: float, totals: PerVar[float], reached: Vec[Var]) -> None:
    for lit in range(2 * v, 2 * v + 2):
        f.effort -= f.counts[lit]
        for ref in clauses_with(f, lit):
            for other in f.arena[ref].lits:
                if not totals[var(other)]:
                    reached.append(var(other))
                totals[var(other)] += walks


def forget_walks(f: Formula) -> None:
    for v in f.near:
        f.one_hop[v] = 0.0
    for v in f.far:
        f.two_hops[v] = 0.0
    f.near.clear()
    f.far.clear()
