"""Checks an assignment against a pseudo-Boolean problem as it is stated, in exact integers."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from hacklab.common.long_integers import figure
from hacklab.formats.pb_problem import Constraint, PbProblem, Term


class Valuation(NamedTuple):
    fault: str = ""
    """Why the assignment is no model, or is not known to be one."""
    missing: str = ""
    """A variable that has no value."""
    cost: int | None = None
    """What a whole model is worth; smaller is better, so a maximised objective is negated."""


def valued(problem: PbProblem, values: Mapping[str, bool]) -> Valuation:
    """A variable without a value is never filled in: each constraint must hold either way."""
    true = {
        number if values[name] else -number
        for number, name in enumerate(problem.names, 1)
        if name in values
    }
    missing = next((name for name in problem.names if name not in values), "")
    cost = 0
    for number, constraint in enumerate(problem.constraints, 1):
        low, high = _span(constraint.terms, true)
        if must_hold(constraint, low, high):
            continue
        if constraint.cost is None:
            return Valuation(_unmet(number, constraint, low, high), missing)
        cost += constraint.cost
    if missing or not problem.optimises:
        return Valuation(missing=missing)
    if problem.top is not None and cost >= problem.top:
        top = figure(problem.top)
        return Valuation(f"the model costs {figure(cost)}, which is not below the top, {top}")
    if problem.objective is not None:
        cost = _span(problem.objective, true)[0] * (-1 if problem.maximise else 1)
    return Valuation(cost=cost)


def must_hold(constraint: Constraint, low: int, high: int) -> bool:
    """Whether it holds for every sum from `low` to `high`."""
    bound = constraint.bound
    match constraint.relation:
        case ">=":
            return low >= bound
        case ">":
            return low > bound
        case "<=":
            return high <= bound
        case "<":
            return high < bound
        case "=":
            return low == high == bound
        case "!=":
            return not low <= bound <= high


def _span(terms: Iterable[Term], true: set[int]) -> tuple[int, int]:
    """The least and the most that the terms can add up to. With all values, they are equal."""
    low = high = 0
    for coefficient, product in terms:
        if true.issuperset(product):
            low += coefficient
            high += coefficient
        elif true.isdisjoint([-literal for literal in product]):
            low += min(coefficient, 0)
            high += max(coefficient, 0)
    return low, high


def _unmet(number: int, constraint: Constraint, low: int, high: int) -> str:
    if low < high:
        return f"the values given do not satisfy constraint {number}"
    stated = f"{figure(low)} {constraint.relation} {figure(constraint.bound)}"
    return f"the model violates constraint {number}: {stated} is false"
