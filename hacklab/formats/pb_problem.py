"""A pseudo-Boolean problem, as its file states it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

Product = tuple[int, ...]
"""Literals that must all be true. Variable n is `names[n - 1]`, and -n its negation."""
Term = tuple[int, Product]
Relation = Literal[">=", "=", "<=", ">", "<", "!="]


class Constraint(NamedTuple):
    terms: Sequence[Term]
    relation: Relation
    bound: int
    cost: int | None = None
    """What violating it costs; None if it is hard."""


@dataclass(frozen=True)
class PbProblem:
    names: Sequence[str]
    constraints: Sequence[Constraint]
    objective: Sequence[Term] | None = None
    maximise: bool = False
    negated: bool = False
    """The objective is minimised here, but stands for one that its author maximises."""
    weighted: bool = False
    """A WBO problem: the cost of the violated soft constraints is minimised."""
    top: int | None = None
    """What that cost must stay strictly below."""
    warnings: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    """Variables that the header declares and no term holds. They are not among `names`."""

    @property
    def variables(self) -> int:
        return len(self.names)

    @property
    def clauses(self) -> int:
        return len(self.constraints)

    @property
    def optimises(self) -> bool:
        return self.weighted or self.objective is not None

    @property
    def category(self) -> str:
        """As in the PB competition: DEC, OPT, SOFT or PARTIAL, then LIN or NLC."""
        if self.weighted:
            kind = "SOFT" if all(each.cost for each in self.constraints) else "PARTIAL"
        else:
            kind = "OPT" if self.optimises else "DEC"
        return f"{kind}-{'NLC' if any(self.products()) else 'LIN'}"

    def products(self) -> Iterator[Product]:
        """Each use of two or more literals in one term."""
        for terms in (self.objective or (), *(each.terms for each in self.constraints)):
            yield from (product for _, product in terms if len(product) > 1)


def numbered_names(count: int) -> list[str]:
    return [f"x{number}" for number in range(1, count + 1)]
