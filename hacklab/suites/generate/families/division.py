"""Software verification: long division gives a true quotient and remainder. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, less, multiply, subtract, widened
from hacklab.suites.generate.circuit import Circuit, Word, constant
from hacklab.suites.generate.formula import FALSE
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, bits: int, divisor: int) -> Generated:
    require(divisor <= bits, "divisor, which is a number of bits, is at most bits")
    circuit = Circuit()
    a, b = circuit.news(bits), circuit.news(divisor)
    circuit.add(*b)
    quotient, remainder = _divide(circuit, a, b)
    product = multiply(circuit, quotient, b, bits, rng.shuffled(range(divisor)))
    adds_up = circuit.equal(add(circuit, product, widened(remainder, bits)), a)
    circuit.add(-adds_up, -less(circuit, remainder, b))
    return circuit, Answer.UNSAT


def _divide(circuit: Circuit, a: Word, b: Word) -> tuple[Word, Word]:
    quotient: Word = []
    remainder = constant(0, len(b))
    for bit in reversed(a):
        shifted = [bit, *remainder]
        *difference, borrow = subtract(circuit, [*shifted, FALSE], [*b, FALSE, FALSE])
        remainder = circuit.choose(borrow, shifted[:-1], difference[:-1])
        quotient.insert(0, -borrow)
    return quotient, remainder
