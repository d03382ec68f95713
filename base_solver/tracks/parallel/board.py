"""The shared memory. It has no name, so it goes when the last process does.

Each seat has a ring of its latest batches of clauses, and a row of counters. Only its own member
writes there, and nobody waits for anybody: a reader tells a torn batch by its checksum.
"""

from __future__ import annotations

import mmap
from array import array
from zlib import crc32

from ...library import SIGNATURE

LITERALS_PER_BATCH = 1500
RING = 32  # batches; a member that falls further behind misses some
HEAD = 3  # the batch's number, its length and its checksum
SLOT = HEAD + 2 * LITERALS_PER_BATCH  # every clause has a literal at least, and ends in 0
COUNTERS = (*SIGNATURE, "shared_clauses", "imported_clauses")


class Board:
    def __init__(self, seats: int) -> None:
        self.seats = seats
        self._posted = memoryview(mmap.mmap(-1, 8 * seats)).cast("q")
        self._counts = memoryview(mmap.mmap(-1, 8 * seats * len(COUNTERS))).cast("q")
        self._slots = memoryview(mmap.mmap(-1, 4 * seats * RING * SLOT)).cast("i")

    def post(self, seat: int, numbers: list[int]) -> None:
        number, clauses = self._posted[seat], array("i", numbers)
        batch = array("i", [number, len(clauses), _checksum(clauses)]) + clauses
        start = _start(seat, number)
        self._slots[start : start + len(batch)] = batch
        self._posted[seat] = number + 1

    def read(self, seat: int, first: int) -> tuple[list[int], int]:
        """The clauses of a seat's batches from number `first` on, and where to go on next time."""
        posted = self._posted[seat]
        numbers: list[int] = []
        for wanted in range(max(first, posted - RING), posted):
            start = _start(seat, wanted)
            batch = array("i", self._slots[start : start + SLOT].tobytes())
            clauses = batch[HEAD : HEAD + batch[1]]
            if batch[0] == wanted and batch[2] == _checksum(clauses):
                numbers += clauses.tolist()
        return numbers, posted

    def count(self, seat: int, name: str, more: int) -> None:
        self._counts[seat * len(COUNTERS) + COUNTERS.index(name)] += more

    def totals(self) -> dict[str, float]:
        return {name: sum(self._counts[i :: len(COUNTERS)]) for i, name in enumerate(COUNTERS)}


def _start(seat: int, number: int) -> int:
    return (seat * RING + number % RING) * SLOT


def _checksum(clauses: array[int]) -> int:
    return crc32(clauses) >> 1
