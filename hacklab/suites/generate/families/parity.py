"""The parity of the same bits in two random orders, said to differ (Chew and Heule). UNSAT."""

from functools import reduce

from hacklab.common.words import Answer
from hacklab.suites.generate.circuit import Circuit
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"


def generate(rng: Rng, *, bits: int) -> Generated:
    circuit = Circuit()
    inputs = circuit.news(bits)
    circuit.add(reduce(circuit.xor, inputs))
    circuit.add(-reduce(circuit.xor, rng.shuffled(inputs)))
    return circuit, Answer.UNSAT
