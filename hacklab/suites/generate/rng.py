"""Seeded chance that comes out the same on every Python, NumPy and platform.

The generator is SplitMix64 (Steele, Lea and Flood, 2014). Python's and NumPy's own make no
such promise for their shuffles and samples.
"""

import hashlib
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

T = TypeVar("T")

_MASK = (1 << 64) - 1
_STEP = 0x9E3779B97F4A7C15
_MIXING = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1))


class Rng:
    def __init__(self, state: int) -> None:
        self._state = state & _MASK

    @classmethod
    def seeded(cls, purpose: str, seed: int) -> "Rng":
        """A stream that shares nothing with that of another purpose or seed."""
        digest = hashlib.sha256(f"{purpose} {seed}".encode()).digest()
        return cls(int.from_bytes(digest[:8], "big"))

    def word(self) -> int:
        value = self._state = (self._state + _STEP) & _MASK
        for shift, factor in _MIXING:
            value = (value ^ value >> shift) * factor & _MASK
        return value

    def words(self, count: int) -> "NDArray[np.uint64]":
        """What `count` calls of `word` give, at NumPy's speed."""
        import numpy as np

        values = np.arange(1, count + 1, dtype=np.uint64) * np.uint64(_STEP)
        values += np.uint64(self._state)
        self._state = (self._state + count * _STEP) & _MASK
        for shift, factor in _MIXING:
            values ^= values >> np.uint64(shift)
            values *= np.uint64(factor)
        return values

    def bits(self, count: int) -> int:
        value = 0
        for _ in range(0, count, 64):
            value = value << 64 | self.word()
        return value & ((1 << count) - 1)

    def below(self, bound: int) -> int:
        return self.word() * bound >> 64

    def between(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + self.below(high - low + 1)

    def sign(self) -> int:
        return 1 if self.below(2) else -1

    def choice(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def sample(self, items: Sequence[T], count: int) -> list[T]:
        """`count` items from different places, in random order."""
        moved: dict[int, int] = {}
        chosen = []
        for front in range(count):
            place = self.between(front, len(items) - 1)
            chosen.append(items[moved.get(place, place)])
            moved[place] = moved.get(front, front)
        return chosen

    def shuffled(self, items: Iterable[T]) -> list[T]:
        pool = list(items)
        return self.sample(pool, len(pool))
