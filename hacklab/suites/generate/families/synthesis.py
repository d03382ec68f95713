"""Equivalence of a multiply-and-add unit and an optimised copy of it. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, multiply
from hacklab.suites.generate.circuit import Circuit
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.resynthesis import optimised_copy
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, width: int, height: int, percent: int = 30) -> Generated:
    require(percent <= 100, "percent is at most 100")
    circuit = Circuit()
    a, b, total = circuit.news(width), circuit.news(height), circuit.news(width + height)
    result = add(circuit, total, multiply(circuit, a, b, len(total)))
    circuit.add(-circuit.equal(result, optimised_copy(circuit, result, rng, percent)))
    return circuit, Answer.UNSAT
