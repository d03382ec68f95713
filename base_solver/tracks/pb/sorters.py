"""A bound on a sum by one unary counter for each digit of the weights (Eén and Sörensson).

Each counter passes its carries to the next. A *tare* is added to the sum, so that the bound falls
just below a multiple of the last digit's value; then one output of the last counter decides.
With the tare as assumptions the bound can move (Paxian, Reimer and Becker's dynamic watchdog).
"""

from __future__ import annotations

from collections import Counter
from math import prod

from .certificate import derive
from .formula import Formula
from .linear import Terms
from .unary import count, count_size, merge

PRIMES = (2, 3, 5, 7)


def choose_radices(terms: Terms) -> list[int]:
    """A mixed base in which the weights have small digits: greedy, as if the rest were binary."""
    weights = Counter(weight for weight, _ in terms)
    radices: list[int] = []
    while max(weights) > 1:
        _, radix = min(
            (p + sum(n * (w % p + (w // p).bit_count()) for w, n in weights.items()), p)
            for p in PRIMES
            if p <= max(weights)
        )
        radices.append(radix)
        higher: Counter[int] = Counter()
        for weight, times in weights.items():
            higher[weight // radix] += times
        weights = higher
    return radices


def sorters_size(terms: Terms, bound: int, radices: list[int], certified: bool = False) -> int:
    """About how many clauses they take."""
    size = carries = 0
    value = 1
    for inputs, radix in zip(_columns(terms, radices), [*radices, 1], strict=True):
        limit = bound // value + 1
        width = min(len(inputs) + carries, limit)
        size += count_size(len(inputs), limit, certified)
        if carries:
            size += (
                count_size(width, limit, True) // 2 if certified else 2 * width * width.bit_length()
            )
        carries, value = (width + radix - 1) // radix, value * radix
    return size


class Sorters:
    """Serves any bound up to the one that it was made for."""

    def __init__(self, formula: Formula, terms: Terms, bound: int, radices: list[int]) -> None:
        self.formula = formula
        self.last_value = prod(radices)
        self.tares = [formula.new_variables(radix - 1) for radix in radices]  # unary digits
        self.tare: list[int] = []  # their literals for the latest bound
        formula.note(derive.constants, self.tare)
        too_much = (bound // self.last_value + 1) * self.last_value
        value = 1
        carries: list[int] = []
        for inputs, tare in zip(_columns(terms, radices), [*self.tares, []], strict=True):
            limit, radix = too_much // value, len(tare) + 1
            carries = merge(formula, carries, tare, limit)
            outputs = merge(formula, count(formula, inputs, limit), carries, limit)
            if tare:
                formula.note(derive.column, outputs, radix, value)
            carries, value = outputs[radix - 1 :: radix], value * radix
        self.outputs = carries

    def at_most(self, bound: int) -> tuple[list[int], int]:
        """The tare's literals, and one that they force true when the sum exceeds the bound."""
        index, remainder = divmod(bound, self.last_value)
        tare = self.last_value - 1 - remainder
        literals: list[int] = []
        for variables in self.tares:
            tare, digit = divmod(tare, len(variables) + 1)
            literals += variables[:digit] + [-v for v in variables[digit:]]
        self.tare[:] = literals
        self.formula.note(derive.last_output, self.outputs, index, self.last_value)
        return literals, self.outputs[index] if index < len(self.outputs) else -self.formula.true


def _columns(terms: Terms, radices: list[int]) -> list[list[int]]:
    """For each digit its inputs: a literal is there as often as its weight's digit says."""
    columns = []
    for radix in radices:
        columns.append([literal for weight, literal in terms for _ in range(weight % radix)])
        terms = [(weight // radix, literal) for weight, literal in terms if weight >= radix]
    return [*columns, [literal for weight, literal in terms for _ in range(weight)]]
