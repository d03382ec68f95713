"""Recursive model rotation (Belov and Marques-Silva): necessary groups without a search.

An assignment that falsifies one group alone shows that this group is necessary. Flip a variable of
a false clause: if again one group alone is false, that one is necessary too, and so on from there.
As Wieringa proposed, the walk also passes through kept clauses, once by each of their literals.
"""

from ..core.literals import NONE, negated
from ..native import Lit
from .formula import DROPPED, KEPT, OPEN, Formula, place_of


def rotate(f: Formula, group: int) -> None:
    """`f.true` satisfies all but this group. Keep it, and list the others kept in `f.numbers`."""
    f.fates[group] = KEPT
    f.numbers.clear()
    f.broken.clear()
    clause = f.first_member[group]
    while clause != NONE:
        if is_false(f, clause):
            f.broken.append(clause)
        clause = f.next_member[clause]
    plan_flips(f, NONE)
    while f.pending:
        lit = f.pending.pop()
        if lit < 0:
            make_true(f, negated(-1 - lit))
        else:
            f.pending.append(-1 - lit)
            make_true(f, lit)
            step(f, negated(lit))


def step(f: Formula, lost: Lit) -> None:
    """A flip has mended the false clauses, and has made `lost` false."""
    if not breaks_one_group(f, lost):
        return
    group = f.groups[f.broken[0]]
    entrance = place_of(f, lost, f.broken[0])
    if f.fates[group] == OPEN:
        f.fates[group] = KEPT
        f.numbers.append(group)
    elif f.passed[entrance]:
        return
    f.passed[entrance] = True
    plan_flips(f, lost)


def breaks_one_group(f: Formula, lost: Lit) -> bool:
    f.broken.clear()
    for clause in f.occurrences[lost]:
        if f.fates[f.groups[clause]] != DROPPED and is_false(f, clause):
            if f.broken and f.groups[clause] != f.groups[f.broken[0]]:
                return False
            f.broken.append(clause)
    return len(f.broken) > 0


def plan_flips(f: Formula, lost: Lit) -> None:
    """Stack each literal that would mend all the false clauses, except the way back."""
    first = f.broken[0]
    for i in range(f.starts[first], f.starts[first + 1]):
        if f.literals[i] != lost and mends_all(f, f.literals[i]):
            f.pending.append(f.literals[i])


def mends_all(f: Formula, lit: Lit) -> bool:
    for i in range(1, len(f.broken)):
        if place_of(f, lit, f.broken[i]) == NONE:
            return False
    return True


def is_false(f: Formula, clause: int) -> bool:
    for i in range(f.starts[clause], f.starts[clause + 1]):
        if f.true[f.literals[i]]:
            return False
    return True


def make_true(f: Formula, lit: Lit) -> None:
    f.true[lit] = True
    f.true[negated(lit)] = False
