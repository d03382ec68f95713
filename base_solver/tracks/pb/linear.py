"""Linear sums and inequalities in normal form: positive weights, and each variable once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable
from math import gcd
from typing import NamedTuple

Terms = list[tuple[int, int]]  # weight and literal


class Sum(NamedTuple):
    terms: Terms  # heaviest first
    constant: int


class AtLeast(NamedTuple):
    """The weights of the true literals add up to `degree` or more."""

    terms: Terms  # heaviest first
    degree: int


def total(terms: Terms) -> int:
    return sum(weight for weight, _ in terms)


def negated(terms: Terms) -> Terms:
    return [(-weight, literal) for weight, literal in terms]


def normal_sum(terms: Iterable[tuple[int, int]], units: Container[int] = ()) -> Sum:
    """An equal sum, given that the `units` are true. It rests on `~x = 1 - x`."""
    coefficients: dict[int, int] = defaultdict(int)
    constant = 0
    for weight, literal in terms:
        if literal in units:
            constant += weight
        elif -literal in units:
            continue
        elif literal > 0:
            coefficients[literal] += weight
        else:
            coefficients[-literal] -= weight
            constant += weight
    constant += sum(c for c in coefficients.values() if c < 0)
    normal = [(abs(c), v if c > 0 else -v) for v, c in coefficients.items() if c]
    normal.sort(key=lambda term: -term[0])
    return Sum(normal, constant)


def at_least(terms: Terms, degree: int, units: Container[int] = ()) -> AtLeast:
    """The normal form of `terms >= degree`, with small numbers. Degree 0 means always true."""
    terms, constant = normal_sum(terms, units)
    degree -= constant
    if degree <= 0:
        return AtLeast([], 0)
    divisor = common_divisor(terms, degree)
    divided = [(-(-min(weight, degree) // divisor), literal) for weight, literal in terms]
    return AtLeast(divided, -(-degree // divisor))


def common_divisor(terms: Terms, degree: int) -> int:
    """A weight of `degree` or more is enough by itself, so only the others need to have it."""
    return gcd(*(weight for weight, _ in terms if weight < degree)) or degree


def implied_units(inequalities: list[AtLeast]) -> set[int]:
    """Unit propagation: a literal is true if it weighs more than its inequality can spare.

    If the inequalities contradict each other, one of them is false under the units.
    """
    slacks = [total(terms) - degree for terms, degree in inequalities]
    unforced = [terms[::-1] for terms, _ in inequalities]
    occurrences = defaultdict(list)
    for index, (terms, _) in enumerate(inequalities):
        for weight, literal in terms:
            occurrences[literal].append((weight, index))
    units: set[int] = set()
    waiting = list(range(len(inequalities)))
    while waiting:
        index = waiting.pop()
        while unforced[index] and unforced[index][-1][0] > slacks[index]:
            _, literal = unforced[index].pop()
            if literal not in units and -literal not in units:
                units.add(literal)
                for weight, other in occurrences[-literal]:
                    slacks[other] -= weight
                    waiting.append(other)
    return units
