"""The function that Python can call."""

from ..core.literals import literal, to_dimacs
from ..core.numbers import read_numbers
from ..native import byte_view
from .probsat import MODULUS, Walk, set_up, walk


def find_phases(text: bytes, position: int, seed: int, effort: int) -> list[int]:
    """The best assignment met for the DIMACS clauses that start at `position`."""
    w: Walk = Walk()
    w.seed = 1 + seed % (MODULUS - 1)
    w.effort = effort
    read_numbers(byte_view(text), position, w.numbers)
    set_up(w)
    walk(w)
    return [to_dimacs(literal(v, w.best[v])) for v in range(w.variables)]
