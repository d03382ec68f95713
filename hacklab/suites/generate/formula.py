"""A formula under construction."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from hacklab.common.errors import InputError

MAX_SIZE = 5_000_000
TRUE = 1 << 62
FALSE = -TRUE


class Formula:
    """Clauses over DIMACS literals. `TRUE` and `FALSE` serve as literals and leave no trace."""

    def __init__(self) -> None:
        self.variables = 0
        self.clauses: list[list[int]] = []

    def new(self) -> int:
        self._keep_to_limit()
        self.variables += 1
        return self.variables

    def news(self, count: int) -> list[int]:
        return [self.new() for _ in range(count)]

    def add(self, *literals: int) -> None:
        self._keep_to_limit()
        kept = dict.fromkeys(literal for literal in literals if literal != FALSE)
        if TRUE not in kept and not any(-literal in kept for literal in kept):
            self.clauses.append(list(kept))

    def at_most_one(self, literals: Iterable[int]) -> None:
        for first, second in combinations(literals, 2):
            self.add(-first, -second)

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.add(*literals)
        self.at_most_one(literals)

    def one_of(self, count: int) -> list[int]:
        """New variables, of which exactly one is true."""
        choices = self.news(count)
        self.exactly_one(choices)
        return choices

    def _keep_to_limit(self) -> None:
        if self.variables + len(self.clauses) > MAX_SIZE:
            cause = f"the formula grows past the limit of {MAX_SIZE:,} variables and clauses."
            raise InputError(cause, "Choose smaller parameters.")
