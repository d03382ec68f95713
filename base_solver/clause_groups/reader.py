"""Literals and groups from text. ../tracks/mus/reading.py has the header, comments and errors."""

from ..core.literals import MOST_VARIABLES, from_dimacs
from ..core.numbers import NINE, ZERO, is_space, read_numbers
from ..native import ByteView
from .formula import Formula

OPENING = ord("{")
CLOSING = ord("}")


def read_clauses(f: Formula, text: ByteView, position: int) -> int:
    """Read on, and return where the first word starts that does not fit."""
    while True:
        end = read_numbers(text, position, f.numbers)
        for i, number in enumerate(f.numbers):
            if not f.in_clause and f.has_groups:
                return skip_words(text, position, i)
            take_number(f, number)
        position = read_group(f, text, end)
        if position == end:
            return end


def take_number(f: Formula, number: int) -> None:
    if not f.in_clause:
        start_clause(f, len(f.groups) + 1)
    if number:
        f.literals.append(from_dimacs(number))
        f.variables = max(f.variables, abs(number))
    else:
        f.starts.append(len(f.literals))
        f.in_clause = False


def start_clause(f: Formula, group: int) -> None:
    f.groups.append(group)
    f.in_clause = True
    f.is_form_known = True


def read_group(f: Formula, text: ByteView, position: int) -> int:
    """Pass over a group such as {3}, if there is one here and a clause may start with it."""
    is_due = not f.in_clause and (f.has_groups or not f.is_form_known)
    if not is_due or position >= len(text) or text[position] != OPENING:
        return position
    start = end = skip_words(text, position + 1, 0)
    group = 0
    while end < len(text) and ZERO <= text[end] <= NINE and group <= MOST_VARIABLES:
        group = 10 * group + text[end] - ZERO
        end += 1
    closing = skip_words(text, end, 0)
    if end == start or group > MOST_VARIABLES or closing == len(text) or text[closing] != CLOSING:
        return position
    f.has_groups = True
    start_clause(f, group)
    return closing + 1


def skip_words(text: ByteView, position: int, count: int) -> int:
    """Where the next word starts, once so many have been passed."""
    while True:
        while position < len(text) and is_space(text[position]):
            position += 1
        if count == 0:
            return position
        while not is_space(text[position]):
            position += 1
        count -= 1
