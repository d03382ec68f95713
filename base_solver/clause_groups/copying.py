"""The formula as text for a solver, and as a smaller formula."""

from ..core.literals import to_dimacs, var
from ..core.numbers import BLANK
from .formula import BACKGROUND, DROPPED, OPEN, Formula, index_groups
from .reader import start_clause, take_number


def write_with_selectors(f: Formula) -> None:
    """A clause of group g holds only while its selector, variable `f.variables + g`, is true."""
    for clause, group in enumerate(f.groups):
        for i in range(f.starts[clause], f.starts[clause + 1]):
            write_number(f, to_dimacs(f.literals[i]))
        if group != BACKGROUND:
            write_number(f, -f.variables - group)
        write_number(f, 0)


def write_number(f: Formula, number: int) -> None:
    f.text.put_decimal(number)
    f.text.put(BLANK)


def copy_remainder(f: Formula, copy: Formula) -> None:
    """Kept groups join the background. Open groups, in order, and variables are numbered anew."""
    count = 1
    for fate in f.fates:
        copy.numbers.append(count if fate == OPEN else BACKGROUND)
        count += fate == OPEN
    names = f.numbers
    names.clear()
    names.resize(f.variables)
    for clause, group in enumerate(f.groups):
        if f.fates[group] == DROPPED:
            continue
        start_clause(copy, copy.numbers[group])
        for i in range(f.starts[clause], f.starts[clause + 1]):
            v = var(f.literals[i])
            if not names[v]:
                names[v] = copy.variables + 1
            take_number(copy, -names[v] if f.literals[i] & 1 else names[v])
        take_number(copy, 0)
    index_groups(copy, count)
