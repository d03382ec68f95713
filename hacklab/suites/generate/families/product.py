"""Two numbers of `bits` bits with a given product, as one equation. DEC-NLC, SAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.generator import require
from hacklab.suites.generate.pb_formula import GeneratedPb, PbFormula
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "opb"


def generate(rng: Rng, *, bits: int) -> GeneratedPb:
    require(bits <= 256, "bits is at most 256")
    formula = PbFormula()
    left, right = formula.news(bits), formula.news(bits)
    first, second = (rng.bits(bits) | 1 << bits - 1 | 1 for _ in range(2))
    terms = [(1 << i + j, (a, b)) for i, a in enumerate(left) for j, b in enumerate(right)]
    formula.add(terms, "=", first * second)
    return formula.problem(), Answer.SAT
