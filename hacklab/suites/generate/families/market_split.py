"""Retailers split so that each side has half of every product's demand. DEC-LIN."""

from hacklab.suites.generate.pb_formula import GeneratedPb, PbFormula, weighted
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "opb"


def generate(rng: Rng, *, retailers: int, products: int) -> GeneratedPb:
    formula = PbFormula()
    sides = formula.news(retailers)
    for _ in range(products):
        demands = [rng.between(1, 99) for _ in sides]
        formula.add(weighted(demands, sides), "=", sum(demands) // 2)
    return formula.problem(), None
