"""Equivalence of an array multiplier and a randomly wired Wallace tree. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import full_adder, multiply, prefix_add, widened
from hacklab.suites.generate.circuit import Circuit, Word
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, width: int, height: int) -> Generated:
    circuit = Circuit()
    a, b = circuit.news(width), circuit.news(height)
    array = multiply(circuit, a, b, width + height)
    circuit.add(-circuit.equal(array, _wallace_tree(circuit, rng, a, b)))
    return circuit, Answer.UNSAT


def _wallace_tree(circuit: Circuit, rng: Rng, a: Word, b: Word) -> Word:
    columns: list[list[int]] = [[] for _ in range(len(a) + len(b) + 1)]
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            columns[i + j].append(circuit.both(x, y))
    pairs = []
    for place in range(len(a) + len(b)):
        column = rng.shuffled(columns[place])
        while len(column) > 2:
            bit, carry = full_adder(circuit, *column[:3])
            column = [*column[3:], bit]
            columns[place + 1].append(carry)
        pairs.append(widened(column, 2))
    return prefix_add(circuit, [pair[0] for pair in pairs], [pair[1] for pair in pairs])
