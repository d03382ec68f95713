"""Where the encodings put their clauses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..library import Solver


class Formula:
    """Feeds a solver, and remembers the clauses so that a second solver can start from them."""

    def __init__(self, solver: Solver, variables: int) -> None:
        self.solver = solver
        self.variables = variables
        self.clauses: list[tuple[int, ...]] = []
        self.encodings: Counter[str] = Counter()  # how often each was chosen
        self.true = self.new_variable()
        self.add(self.true)

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def new_variables(self, count: int) -> list[int]:
        return [self.new_variable() for _ in range(count)]

    def add(self, *literals: int) -> None:
        self.clauses.append(literals)
        self.solver.add_clause(literals)

    def prefer(self, literals: Iterable[int]) -> None:
        for literal in literals:
            self.solver.set_phase(literal)

    def copy_to(self, solver: Solver) -> Formula:
        """The same clauses over the same variables; from here on the two go their own ways."""
        copy = Formula(solver, self.true - 1)
        copy.variables = self.variables
        for clause in self.clauses[1:]:
            copy.add(*clause)
        return copy
