"""The part of reading DIMACS that must be fast: lines of numbers. ../dimacs.py has the rest."""

from ..native import ByteView, Vec, i32
from .literals import MOST_VARIABLES

ZERO = ord("0")
NINE = ord("9")
MINUS = ord("-")
PLUS = ord("+")
BLANK = ord(" ")
TAB = ord("\t")
RETURN = ord("\r")


def read_numbers(text: ByteView, position: int, numbers: Vec[i32]) -> int:
    """Fill `numbers` from `position` on, and return where the first other word starts.

    The text must end in white space.
    """
    numbers.clear()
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
        numbers.append(-number if sign == MINUS else number)
        position = end + 1
    return position


def is_space(byte: int) -> bool:
    return byte == BLANK or TAB <= byte <= RETURN
