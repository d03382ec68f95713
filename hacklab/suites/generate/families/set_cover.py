"""The cheapest sets that cover every element, each in `choices` sets. OPT-LIN, SAT."""

from hacklab.common.words import Answer
from hacklab.suites.dice import Dice
from hacklab.suites.generator import require
from hacklab.suites.pb_formula import GeneratedPb, PbFormula, counted, weighted

CATEGORY = "crafted"
FORMAT = "opb"


def generate(dice: Dice, *, sets: int, elements: int, choices: int = 4) -> GeneratedPb:
    require(choices <= sets, "choices is at most sets")
    formula = PbFormula()
    chosen = formula.news(sets)
    for _ in range(elements):
        formula.add(counted(dice.sample(chosen, choices)), ">=", 1)
    prices = [dice.between(1, 9) for _ in chosen]
    return formula.problem(objective=weighted(prices, chosen)), Answer.SAT
