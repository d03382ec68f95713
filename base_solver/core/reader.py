"""The part of reading DIMACS that must be fast: lines of numbers. ../dimacs.py has the rest."""

from ..native import ByteView
from .probe import add_unless_implied
from .state import State
from .variables import MOST_VARIABLES, admit

ZERO = ord("0")
NINE = ord("9")
MINUS = ord("-")
PLUS = ord("+")
BLANK = ord(" ")
TAB = ord("\t")
RETURN = ord("\r")


def read_numbers(s: State, text: ByteView, position: int) -> int:
    """Add the clauses from `position` on, and return where the first other word starts.

    The text must end in white space. An unfinished clause waits in `s.new_clause`.
    """
    while position < len(text):
        if is_space(text[position]):
            position += 1
            continue
        sign = text[position]
        start = end = position + ((sign == MINUS) | (sign == PLUS))
        number = 0
        while ZERO <= text[end] <= NINE and number <= MOST_VARIABLES:
            number = 10 * number + text[end] - ZERO
            end += 1
        if end == start or number > MOST_VARIABLES or not is_space(text[end]):
            break
        if number:
            s.new_clause.append(admit(s, number) ^ (sign == MINUS))
        else:
            s.clauses_read += 1
            add_unless_implied(s, s.new_clause, False)
            s.new_clause.clear()
        position = end + 1
    return position


def is_space(byte: int) -> bool:
    return byte == BLANK or TAB <= byte <= RETURN
