"""The most valuable items that fit in a knapsack with several dimensions. OPT-LIN, SAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.pb_formula import GeneratedPb, PbFormula, weighted
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "opb"


def generate(rng: Rng, *, items: int, dimensions: int) -> GeneratedPb:
    formula = PbFormula()
    taken = formula.news(items)
    for _ in range(dimensions):
        sizes = [rng.between(1, 30) for _ in taken]
        formula.add(weighted(sizes, taken), "<=", sum(sizes) // 3)
    values = [rng.between(1, 30) for _ in taken]
    return formula.problem(objective=weighted(values, taken), maximise=True), Answer.SAT
