"""The cheapest sets that cover every element, each in `choices` sets. OPT-LIN, SAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.generator import require
from hacklab.suites.generate.pb_formula import GeneratedPb, PbFormula, counted, weighted
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "opb"


def generate(rng: Rng, *, sets: int, elements: int, choices: int = 4) -> GeneratedPb:
    require(choices <= sets, "choices is at most sets")
    formula = PbFormula()
    chosen = formula.news(sets)
    for _ in range(elements):
        formula.add(counted(rng.sample(chosen, choices)), ">=", 1)
    prices = [rng.between(1, 9) for _ in chosen]
    return formula.problem(objective=weighted(prices, chosen)), Answer.SAT
