"""Retailers split so that each side has half of every product's demand. DEC-LIN."""

from hacklab.suites.dice import Dice
from hacklab.suites.pb_formula import GeneratedPb, PbFormula, weighted

CATEGORY = "crafted"
FORMAT = "opb"


def generate(dice: Dice, *, retailers: int, products: int) -> GeneratedPb:
    formula = PbFormula()
    sides = formula.news(retailers)
    for _ in range(products):
        demands = [dice.between(1, 99) for _ in sides]
        formula.add(weighted(demands, sides), "=", sum(demands) // 2)
    return formula.problem(), None
