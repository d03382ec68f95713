"""probSAT (Balint and Schöning, 2012): flip in a false clause, rarely what breaks many others."""

from math import pow

from ..core.literals import from_dimacs, literal, negated, var
from ..native import Lit, PerLit, PerVar, Root, Var, Vec, grow_tables, i32

MODULUS = 2147483647
BREAK_BASE = 2.5  # each clause that a flip breaks makes it so many times less likely
MOST_BREAKS = 64


class Walk(Root):
    variables: i32
    numbers: Vec[i32]  # all clauses in DIMACS numbers, each ending in 0
    starts: Vec[i32]  # by clause: where in `numbers`
    occurrences: PerLit[Vec[i32]]
    is_true: PerLit[bool]
    true_counts: Vec[i32]  # by clause
    false_clauses: Vec[i32]
    places: Vec[i32]  # by clause: where in `false_clauses`
    best: PerVar[bool]  # the assignment that has left the fewest clauses false
    changed: Vec[Var]  # flipped since then
    has_changed: PerVar[bool]
    odds: Vec[float]  # by the number of clauses broken
    sums: Vec[float]  # scratch: the odds of a clause's literals, added up
    seed: int
    effort: int  # clauses that may still be looked at


def set_up(w: Walk) -> None:
    """Index the clauses, none of which is empty, and start from a random assignment."""
    for number in w.numbers:
        w.variables = max(w.variables, abs(number))
    grow_tables(w, w.variables)
    for v in range(w.variables):
        w.best[v] = random(w) < 0.5
        w.is_true[literal(v, w.best[v])] = True
    for breaks in range(MOST_BREAKS + 1):
        w.odds.append(pow(BREAK_BASE, -breaks))
    start = 0
    for end, number in enumerate(w.numbers):
        if not number:
            index_clause(w, start, end)
            start = end + 1
    w.starts.append(start)


def index_clause(w: Walk, start: int, end: int) -> None:
    clause = len(w.starts)
    w.starts.append(start)
    w.places.append(0)
    w.true_counts.append(0)
    for i in range(start, end):
        lit = from_dimacs(w.numbers[i])
        w.occurrences[lit].append(clause)
        w.true_counts[clause] += w.is_true[lit]
    if not w.true_counts[clause]:
        note_false(w, clause)


def walk(w: Walk) -> None:
    fewest = len(w.false_clauses)
    while fewest and w.effort > 0:
        clause = w.false_clauses[int(random(w) * len(w.false_clauses))]
        make_true(w, pick_literal(w, clause))
        if len(w.false_clauses) < fewest:
            fewest = len(w.false_clauses)
            keep_as_best(w)


def pick_literal(w: Walk, clause: int) -> Lit:
    start = w.starts[clause]
    total = 0.0
    w.sums.clear()
    for i in range(start, w.starts[clause + 1] - 1):
        total += w.odds[min(count_breaks(w, from_dimacs(w.numbers[i])), MOST_BREAKS)]
        w.sums.append(total)
    drawn = random(w) * total
    chosen = 0
    while w.sums[chosen] < drawn:
        chosen += 1
    return from_dimacs(w.numbers[start + chosen])


def count_breaks(w: Walk, lit: Lit) -> int:
    w.effort -= 1 + len(w.occurrences[negated(lit)])
    breaks = 0
    for clause in w.occurrences[negated(lit)]:
        breaks += w.true_counts[clause] == 1
    return breaks


def make_true(w: Walk, lit: Lit) -> None:
    w.effort -= len(w.occurrences[lit])
    w.is_true[lit] = True
    w.is_true[negated(lit)] = False
    for clause in w.occurrences[lit]:
        w.true_counts[clause] += 1
        if w.true_counts[clause] == 1:
            note_true(w, clause)
    for clause in w.occurrences[negated(lit)]:
        w.true_counts[clause] -= 1
        if not w.true_counts[clause]:
            note_false(w, clause)
    if not w.has_changed[var(lit)]:
        w.has_changed[var(lit)] = True
        w.changed.append(var(lit))


def note_false(w: Walk, clause: int) -> None:
    w.places[clause] = len(w.false_clauses)
    w.false_clauses.append(clause)


def note_true(w: Walk, clause: int) -> None:
    last = w.false_clauses.pop()
    if last != clause:
        w.false_clauses[w.places[clause]] = last
        w.places[last] = w.places[clause]


def keep_as_best(w: Walk) -> None:
    for v in w.changed:
        w.best[v] = w.is_true[literal(v, True)]
        w.has_changed[v] = False
    w.changed.clear()


def random(w: Walk) -> float:
    w.seed = w.seed * 48271 % MODULUS
    return w.seed / MODULUS
