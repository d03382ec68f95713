"""A QBF: each word y is a·x + b for some x, wrapping around. True, but false if a is `even`."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, multiply
from hacklab.suites.generate.circuit import Circuit, constant
from hacklab.suites.generate.quantifying import Quantified, for_all, quantified
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"
FORMAT = "qdimacs"


def generate(rng: Rng, *, bits: int, even: bool = False) -> Quantified:
    circuit = Circuit()
    target, word = circuit.news(bits), circuit.news(bits)
    factor = rng.bits(bits - 1) << 1 | (not even)
    product = multiply(circuit, word, constant(factor, bits), bits)
    circuit.add(circuit.equal(add(circuit, product, constant(rng.bits(bits), bits)), target))
    return quantified(circuit, for_all(target)), Answer.UNSAT if even else Answer.SAT
