"""A short search for a model that refutes UNSAT or OPTIMUM. Finding none shows nothing."""

from collections.abc import Sequence

from hacklab.formats.pb_problem import Constraint, PbProblem
from hacklab.verifiers.pb_model import Valuation, must_hold, valued

EFFORT = 400_000
"""Terms looked at: a count and not a time, so that every machine gives the same verdict."""


def quick_pb_model(problem: PbProblem, below: int | None = None) -> Valuation | None:
    """The valuation of a model, of a cost less than `below` if that is given."""
    constraints = list(problem.constraints)
    if problem.objective is not None and below is not None:
        objective, maximise = problem.objective, problem.maximise
        constraints += [
            Constraint(objective, ">", -below) if maximise else Constraint(objective, "<", below)
        ]
    limits = [limit for limit in (problem.top, below) if limit is not None and problem.weighted]
    chosen = _Search(problem.variables, constraints, min(limits, default=None)).run()
    if chosen is None:
        return None
    found = valued(problem, dict(zip(problem.names, chosen, strict=True)))
    beaten = below is None or (found.cost is not None and found.cost < below)
    return found if beaten and not found.fault else None


class _Search:
    """Depth first, in the variables' order, false before true."""

    def __init__(self, variables: int, constraints: Sequence[Constraint], top: int | None) -> None:
        self._constraints, self._top, self._effort = constraints, top, EFFORT
        self._values: list[bool] = []
        # For each depth, the constraints that can no longer hold.
        self._lost = [{index for index, each in enumerate(constraints) if self._fails(each)}]
        self._uses: list[set[int]] = [set() for _ in range(variables)]
        for index, constraint in enumerate(constraints):
            for _, product in constraint.terms:
                for literal in product:
                    self._uses[abs(literal) - 1].add(index)

    def run(self) -> list[bool] | None:
        values, value = self._values, False
        while len(values) < len(self._uses):
            if self._effort < 0:
                return None
            if self._assign(value):
                value = False
                continue
            while self._undo():
                if not values:
                    return None
            value = True
        return values

    def _assign(self, value: bool) -> bool:
        uses = self._uses[len(self._values)]
        self._values.append(value)
        lost = self._lost[-1] | {index for index in uses if self._fails(self._constraints[index])}
        self._lost.append(lost)
        self._effort -= 1 + len(lost)
        costs = [self._constraints[index].cost for index in lost]
        return None not in costs and (self._top is None or sum(filter(None, costs)) < self._top)

    def _undo(self) -> bool:
        self._lost.pop()
        return self._values.pop()

    def _fails(self, constraint: Constraint) -> bool:
        values, low, high = self._values, 0, 0
        self._effort -= len(constraint.terms)
        for coefficient, product in constraint.terms:
            known = [values[abs(n) - 1] == (n > 0) for n in product if abs(n) <= len(values)]
            if all(known):
                certain = len(known) == len(product)
                low += coefficient if certain else min(coefficient, 0)
                high += coefficient if certain else max(coefficient, 0)
        nearest = min(max(constraint.bound, low), high)
        return not any(must_hold(constraint, each, each) for each in (low, nearest, high))
