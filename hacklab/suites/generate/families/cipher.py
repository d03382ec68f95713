"""Equivalence of the rounds of a block cipher like Speck and an optimised copy of them. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, rotated
from hacklab.suites.generate.circuit import Circuit
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.resynthesis import optimised_copy
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, bits: int, rounds: int, percent: int = 30) -> Generated:
    require(percent <= 100, "percent is at most 100")
    circuit = Circuit()
    left, right = circuit.news(bits), circuit.news(bits)
    for _ in range(rounds):
        left = circuit.xor_words(add(circuit, rotated(left, -3), right), circuit.news(bits))
        right = circuit.xor_words(rotated(right, 2), left)
    block = left + right
    circuit.add(-circuit.equal(block, optimised_copy(circuit, block, rng, percent)))
    return circuit, Answer.UNSAT
