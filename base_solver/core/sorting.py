"""MiniSat's sort. How it breaks ties decides which clauses survive, so no other will do."""

from typing import NamedTuple

from ..native import Lits, Span, i32

SHORT = 15


class Ranked(NamedTuple):
    key: float
    item: i32  # a clause, a variable or a literal


def sort_ranked(ranked: Span[Ranked]) -> None:
    """Lowest key first."""
    quicksort(ranked, 0, len(ranked))


def quicksort(ranked: Span[Ranked], low: int, high: int) -> None:
    # Recursing into the smaller part only keeps the stack shallow.
    while high - low > SHORT:
        split = partition(ranked, low, high)
        if split - low < high - split:
            quicksort(ranked, low, split)
            low = split
        else:
            quicksort(ranked, split, high)
            high = split
    selection_sort(ranked, low, high)


def partition(ranked: Span[Ranked], low: int, high: int) -> int:
    pivot = ranked[(low + high) >> 1].key
    i, j = low, high - 1
    while True:
        while ranked[i].key < pivot:
            i += 1
        while pivot < ranked[j].key:
            j -= 1
        if i >= j:
            return i
        ranked[i], ranked[j] = ranked[j], ranked[i]
        i += 1
        j -= 1


def selection_sort(ranked: Span[Ranked], low: int, high: int) -> None:
    for i in range(low, high - 1):
        least, lowest = i, ranked[i].key
        for j in range(i + 1, high):  # without an `if`, which the processor would guess wrongly
            least = j if ranked[j].key < lowest else least
            lowest = min(lowest, ranked[j].key)
        ranked[i], ranked[least] = ranked[least], ranked[i]


def sort_literals(lits: Lits) -> None:
    """Shell sort, which for a short clause is plain insertion sort."""
    gap = 1
    while 9 * gap < len(lits):
        gap = 3 * gap + 1
    while gap:
        for i in range(gap, len(lits)):
            lit = lits[i]
            place = i
            while place >= gap and lits[place - gap] > lit:
                lits[place] = lits[place - gap]
                place -= gap
            lits[place] = lit
        gap //= 3
