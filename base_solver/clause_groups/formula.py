"""Clauses in groups, as written. In plain CNF each clause is a group, under its number."""

from ..core.literals import NONE
from ..native import Lit, Output, PerLit, Root, Vec, grow_tables, i8, i32

BACKGROUND = 0  # the group that is always present

OPEN = 0
KEPT = 1
DROPPED = 2


class Formula(Root):
    variables: i32
    literals: Vec[Lit]
    starts: Vec[int]  # clause c is from starts[c] up to starts[c + 1]
    groups: Vec[i32]  # of each clause

    # Reading and writing
    numbers: Vec[i32]  # scratch
    text: Output
    has_groups: bool
    is_form_known: bool  # the header decides `has_groups`, or else the first clause
    in_clause: bool

    # For each group, numbered without gaps
    fates: Vec[i8]
    first_member: Vec[i32]
    next_member: Vec[i32]  # for each clause: another of its group, or NONE

    # Rotation
    occurrences: PerLit[Vec[i32]]
    true: PerLit[bool]
    broken: Vec[i32]  # the clauses that are false
    pending: Vec[Lit]  # the stack of flips to try, and as -1 - lit those to take back
    passed: Vec[bool]  # for each place in `literals`: a walk has come in by it


def index_groups(f: Formula, count: int) -> None:
    """Once all clauses are there, in groups below `count`."""
    f.fates.resize(count)
    f.fates[BACKGROUND] = KEPT
    for _ in range(count):
        f.first_member.append(NONE)
    for clause, group in enumerate(f.groups):
        f.next_member.append(f.first_member[group])
        f.first_member[group] = clause


def index_literals(f: Formula) -> None:
    grow_tables(f, f.variables)
    f.passed.resize(len(f.literals))
    for clause, group in enumerate(f.groups):
        if f.fates[group] != DROPPED:
            for i in range(f.starts[clause], f.starts[clause + 1]):
                f.occurrences[f.literals[i]].append(clause)


def place_of(f: Formula, lit: Lit, clause: int) -> int:
    for i in range(f.starts[clause], f.starts[clause + 1]):
        if f.literals[i] == lit:
            return i
    return NONE
