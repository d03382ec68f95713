"""Where the encodings put their clauses."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Concatenate, NamedTuple, ParamSpec

from ...library import Solver
from .certificate import derive
from .certificate.derivation import Derivation
from .certificate.journal import Journal
from .problem import Model

Arguments = ParamSpec("Arguments")


class Extent(NamedTuple):
    """How far a formula had grown at some time."""

    variables: int
    clauses: int
    notes: int


class Formula:
    """Feeds a solver, and remembers the clauses so that other solvers can start from them.

    The file's variables come first, then one that is always true, then those of the encodings.
    """

    def __init__(self, solver: Solver, variables: int, journal: Journal | None = None) -> None:
        self.solver = solver
        self.journal = journal  # only if a certificate is wanted
        self.variables = variables
        self.length = 0  # in clauses
        self.encodings: Counter[str] = Counter()  # how often each was chosen
        self._literals = array("i")  # each clause ends in 0
        self.true = self.new_variable()
        self.note(derive.constants, [self.true])
        self.add(self.true)

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def new_variables(self, count: int) -> list[int]:
        return [self.new_variable() for _ in range(count)]

    def add(self, *literals: int) -> None:
        self.note(derive.clause, literals)
        self.length += 1
        self._literals.extend((*literals, 0))
        self.solver.add_clause(literals)

    def note(
        self,
        step: Callable[Concatenate[Derivation, Arguments], None],
        *arguments: Arguments.args,
        **_: Arguments.kwargs,
    ) -> None:
        """Say, for the certificate, what new variables mean or why the next clauses hold."""
        if self.journal:
            self.journal.steps.append((step, arguments))

    def prefer(self, literals: Iterable[int]) -> None:
        self.solver.set_phase(*literals)

    def stay_near(self, model: Model) -> None:
        """Prefer its values for the file's variables, which all copies have in common."""
        self.prefer(model[: self.true])

    def clauses(self) -> Iterator[list[int]]:
        start = 0
        for _ in range(self.length):
            end = self._literals.index(0, start)
            yield self._literals[start:end].tolist()
            start = end + 1

    def extent(self) -> Extent:
        return Extent(self.variables, self.length, len(self.journal.steps) if self.journal else 0)

    def copy_to(self, solver: Solver, extent: Extent, journal: Journal | None = None) -> Formula:
        """The formula as it was at that extent; from here on the two go their own ways."""
        copy = Formula(solver, self.true - 1)
        copy.variables = extent.variables
        for clause in islice(self.clauses(), 1, extent.clauses):
            copy.add(*clause)
        copy.journal = journal  # the clauses so far have been derived already
        return copy
