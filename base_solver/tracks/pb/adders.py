"""A bound on a sum by binary adders (Warners). The smallest encoding, and the weakest."""

from __future__ import annotations

from collections import deque
from itertools import combinations, product
from math import prod

from .certificate import derive
from .formula import Formula
from .linear import Terms, total


def adders_size(terms: Terms) -> int:
    """About how many clauses they take: a full adder for each bit that is set in a weight."""
    return 14 * sum(weight.bit_count() for weight, _ in terms)


class Adders:
    """The sum in binary, lowest bit first. Serves any bound."""

    def __init__(self, formula: Formula, terms: Terms) -> None:
        self.formula = formula
        self.bits: list[int] = []
        carries: list[int] = []
        for place in range(total(terms).bit_length()):
            column = deque([literal for weight, literal in terms if weight >> place & 1] + carries)
            carries = []
            while len(column) > 1:
                inputs = [column.popleft() for _ in range(min(3, len(column)))]
                odd, carry = formula.new_variables(2)
                formula.note(derive.adder, inputs, odd, carry, 1 << place)
                _define_parity(formula, inputs, odd)
                _define_two_or_more(formula, inputs, carry)
                column.append(odd)
                carries.append(carry)
            self.bits.append(column[0] if column else -formula.true)

    def at_most(self, bound: int) -> tuple[list[int], int]:
        """As for sorters, but with no tare. Compares bit by bit, from the lowest."""
        formula = self.formula
        exceeds = -formula.true
        if bound >> len(self.bits):
            return [], exceeds
        for place, bit in enumerate(self.bits):
            lower_exceeds, exceeds = exceeds, formula.new_variable()
            formula.note(derive.comparison, exceeds, self.bits[: place + 1], bound, lower_exceeds)
            if bound >> place & 1:
                formula.add(-bit, -lower_exceeds, exceeds)
            else:
                formula.add(-bit, exceeds)
                formula.add(-lower_exceeds, exceeds)
        formula.note(derive.within_limit, exceeds)
        return [], exceeds


def _define_parity(formula: Formula, inputs: list[int], odd: int) -> None:
    for signs in product((1, -1), repeat=len(inputs)):  # -1 stands for a true input
        literals = (sign * literal for sign, literal in zip(signs, inputs, strict=True))
        formula.add(*literals, -prod(signs) * odd)


def _define_two_or_more(formula: Formula, inputs: list[int], carry: int) -> None:
    for first, second in combinations(inputs, 2):
        formula.add(-first, -second, carry)
    for all_but_one in combinations(inputs, len(inputs) - 1):
        formula.add(*all_but_one, -carry)
