"""A pseudo-Boolean problem under construction."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from hacklab.common.errors import InputError
from hacklab.common.words import Answer
from hacklab.formats.pb_problem import Constraint, PbProblem, Relation, Term, numbered_names
from hacklab.suites.generate.formula import MAX_SIZE

GeneratedPb = tuple[PbProblem, Answer | None]


class PbFormula:
    def __init__(self) -> None:
        self._variables = self._size = 0
        self._constraints: list[Constraint] = []

    def news(self, count: int) -> list[int]:
        self._grow(count)
        self._variables += count
        return list(range(self._variables - count + 1, self._variables + 1))

    def add(
        self, terms: Iterable[Term], relation: Relation, bound: int, cost: int | None = None
    ) -> None:
        self._constraints.append(Constraint(list(terms), relation, bound, cost))
        self._grow(1 + len(self._constraints[-1].terms))

    def problem(self, **head: Any) -> PbProblem:
        """`head` holds the objective and the other fields of a PbProblem."""
        return replace(PbProblem(numbered_names(self._variables), self._constraints), **head)

    def _grow(self, size: int) -> None:
        self._size += size
        if self._size > MAX_SIZE:
            cause = f"the problem grows past the limit of {MAX_SIZE:,} variables and terms."
            raise InputError(cause, "Choose smaller parameters.")


def weighted(coefficients: Iterable[int], literals: Iterable[int]) -> list[Term]:
    return [(each, (literal,)) for each, literal in zip(coefficients, literals, strict=True)]


def counted(literals: Iterable[int]) -> list[Term]:
    return [(1, (literal,)) for literal in literals]
