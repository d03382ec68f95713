"""A binary max-heap of variables. The children of place i are at 2i + 1 and 2i + 2.

An element moves only past one with a strictly lower key. How ties fall shapes the search.
"""

from ..native import PerVar, Struct, Var, each, i32
from .literals import NONE


class Heap(Struct):
    size: i32
    vars: PerVar[Var]  # by place; the best is at 0
    keys: PerVar[float]  # by place, so that sifting reads neighbours in memory
    places: PerVar[i32] = each(NONE)  # by variable


def contains(heap: Heap, v: Var) -> bool:
    return heap.places[v] != NONE


def insert(heap: Heap, v: Var, key: float) -> None:
    heap.size += 1
    sift_up(heap, heap.size - 1, v, key)


def update(heap: Heap, v: Var, key: float) -> None:
    """Give a variable that is in the heap a higher or a lower key."""
    place = heap.places[v]
    if key > heap.keys[place]:
        sift_up(heap, place, v, key)
    else:
        sift_down(heap, place, v, key)


def raise_key(heap: Heap, v: Var, key: float) -> None:
    """A quicker `update`, for a key that is not lower."""
    sift_up(heap, heap.places[v], v, key)


def pop_best(heap: Heap) -> Var:
    best = heap.vars[0]
    heap.size -= 1
    sift_down(heap, 0, heap.vars[heap.size], heap.keys[heap.size])
    heap.places[best] = NONE
    return best


def clear(heap: Heap) -> None:
    for place in range(heap.size):
        heap.places[heap.vars[place]] = NONE
    heap.size = 0


def append(heap: Heap, v: Var, key: float) -> None:
    """Add a variable without ordering it; `heapify` must follow."""
    put(heap, heap.size, v, key)
    heap.size += 1


def heapify(heap: Heap) -> None:
    for place in range(heap.size // 2 - 1, -1, -1):
        sift_down(heap, place, heap.vars[place], heap.keys[place])


def sift_up(heap: Heap, place: int, v: Var, key: float) -> None:
    while place:
        parent = (place - 1) >> 1
        if not key > heap.keys[parent]:
            break
        put(heap, place, heap.vars[parent], heap.keys[parent])
        place = parent
    put(heap, place, v, key)


def sift_down(heap: Heap, place: int, v: Var, key: float) -> None:
    size = heap.size
    child = 2 * place + 1
    while child < size:
        if child + 1 < size:
            # True counts as 1. Unlike an `if`, this leaves the processor no branch to guess.
            child += heap.keys[child + 1] > heap.keys[child]
        if not heap.keys[child] > key:
            break
        put(heap, place, heap.vars[child], heap.keys[child])
        place = child
        child = 2 * place + 1
    put(heap, place, v, key)


def put(heap: Heap, place: int, v: Var, key: float) -> None:
    heap.vars[place] = v
    heap.keys[place] = key
    heap.places[v] = place
