"""A problem as its file states it. Variables are numbered from 1, and literals are 3 and -3."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import NamedTuple

Product = tuple[int, ...]  # of literals; in a linear term there is just one
Polynomial = list[tuple[int, Product]]
Model = list[int]  # the true literal of each variable, from 1 up

RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
    "!=": operator.ne,
}


class Constraint(NamedTuple):
    left: Polynomial
    relation: str
    right: int

    def holds(self, model: Model) -> bool:
        return bool(RELATIONS[self.relation](evaluate(self.left, model), self.right))


class Problem:
    """Minimise the objective plus the costs of the violated soft constraints."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}  # of the variables, by name
        self.declared_variables = 0
        self.hard: list[Constraint] = []
        self.soft: list[tuple[int, Constraint]] = []
        self.objective: Polynomial = []
        self.goal = ""  # "min", "max", "soft", or none in a decision problem
        self.top: int | None = None  # a solution must cost less than this
        self.is_counting = False

    def cost(self, model: Model) -> int:
        """Lower is better: the objective of a `max:` line is kept negated."""
        violated = sum(cost for cost, constraint in self.soft if not constraint.holds(model))
        return evaluate(self.objective, model) + violated

    def value(self, cost: int) -> int:
        """A cost in the file's own terms."""
        return -cost if self.goal == "max" else cost

    def spell(self, model: Model) -> Iterator[str]:
        """Each variable as `x1` or `-x1`, those that only the header declares included."""
        names = sorted(sorted(self.numbers), key=len)
        for name in names:
            yield name if model[self.numbers[name] - 1] > 0 else f"-{name}"
        declared = range(1, self.declared_variables + 1)
        if len(names) < len(declared) and all(_is_among(name, declared) for name in names):
            yield from (f"-x{i}" for i in declared if f"x{i}" not in self.numbers)


def evaluate(polynomial: Polynomial, model: Model) -> int:
    total = 0
    for coefficient, product in polynomial:
        for literal in product:
            if model[abs(literal) - 1] != literal:
                break
        else:
            total += coefficient
    return total


def _is_among(name: str, numbers: range) -> bool:
    return name[0] == "x" and name[1:].isdecimal() and int(name[1:]) in numbers
