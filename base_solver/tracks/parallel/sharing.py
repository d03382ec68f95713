"""A member's rounds of clause sharing, after HordeSat (Balyo, Sanders and Sinz, 2015)."""

from __future__ import annotations

from time import monotonic

from ...library import Solver
from .board import COUNTERS, LITERALS_PER_BATCH, Board

ROUND_SECONDS = 0.1
LOWEST_LIMIT = 2
BUCKET_LITERALS = 1000
TOO_FEW, TOO_MANY = 75, 98  # per cent of a batch


class Outbox:
    """Exported clauses that wait for room in a batch, and the LBD limit that keeps it filled."""

    def __init__(self) -> None:
        self.limit = LOWEST_LIMIT
        self._by_size: dict[int, list[list[int]]] = {}

    def add(self, numbers: list[int]) -> None:
        start = 0
        while start < len(numbers):
            size = numbers.index(0, start) - start
            bucket = self._by_size.setdefault(size, [])
            if (len(bucket) + 1) * size < BUCKET_LITERALS:
                bucket.append(numbers[start : start + size + 1])
            start += size + 1

    def take_batch(self) -> list[int]:
        """The shortest clauses, newest first."""
        batch, literals = [], 0
        for size, bucket in sorted(self._by_size.items()):
            while bucket and literals + size <= LITERALS_PER_BATCH:
                batch += bucket.pop()
                literals += size
        filled = 100 * literals // LITERALS_PER_BATCH
        self.limit = max(LOWEST_LIMIT, self.limit + (filled < TOO_FEW) - (filled > TOO_MANY))
        return batch


class Rounds:
    """The solver's progress listener. Without `shares` it only keeps the counters up to date."""

    def __init__(self, solver: Solver, board: Board, seat: int, shares: bool) -> None:
        self._solver, self._board, self._seat, self._shares = solver, board, seat, shares
        self._outbox = Outbox()
        self._next_batches = {other: 0 for other in range(board.seats) if other != seat}
        self._counted: dict[str, float] = {}
        self._due = monotonic() + ROUND_SECONDS
        if shares:
            solver.share([], self._outbox.limit)

    def __call__(self) -> None:
        if (now := monotonic()) >= self._due:
            self._due = now + ROUND_SECONDS
            if self._shares:
                self._share()
            self.count()

    def count(self) -> None:
        counters = self._solver.counters()
        for name in counters.keys() & COUNTERS:
            self._board.count(self._seat, name, int(counters[name] - self._counted.get(name, 0)))
        self._counted = counters

    def _share(self) -> None:
        outbox, imports = self._outbox, []
        outbox.add(self._solver.exports())
        if batch := outbox.take_batch():
            self._board.post(self._seat, batch)
            self._board.count(self._seat, "shared_clauses", batch.count(0))
        for other, first in self._next_batches.items():
            numbers, self._next_batches[other] = self._board.read(other, first)
            imports += numbers
        self._solver.share(imports, outbox.limit)
