"""Lets Python read and print the very long integers of pseudo-Boolean problems."""

import sys

MAX_DIGITS = 100_000
"""Of one number in a file. Converting takes time that grows with the square of the length."""
_LONGEST_SHOWN = 40


def allow_long_integers() -> None:
    """Raise Python's own limit, with room for sums of the longest numbers."""
    if 0 < sys.get_int_max_str_digits() < 2 * MAX_DIGITS:
        sys.set_int_max_str_digits(2 * MAX_DIGITS)


def figure(number: int) -> str:
    """For a message or a table, with the middle of a very long one left out."""
    text = str(number)
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:12]}…{text[-12:]}"
