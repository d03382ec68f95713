"""From DIMACS numbers to clauses."""

from ..native import ByteView
from .numbers import read_numbers
from .probe import add_unless_implied
from .state import State
from .variables import admit, make_room


def read_clauses(s: State, text: ByteView, position: int) -> int:
    """Add clauses as far as `read_numbers` gets. An unfinished one waits in `s.new_clause`."""
    end = read_numbers(text, position, s.numbers)
    highest = 0
    for number in s.numbers:
        highest = max(highest, abs(number))
    make_room(s, highest)  # all at once is quicker
    for number in s.numbers:
        if number:
            s.new_clause.append(admit(s, number))
        else:
            s.clauses_read += 1
            add_unless_implied(s, s.new_clause, False)
            s.new_clause.clear()
    return end
