"""Uniform random k-SAT. The status is not known; 3-SAT turns UNSAT near a ratio of 4.27."""

from hacklab.suites.dice import Dice
from hacklab.suites.formula import Formula
from hacklab.suites.generator import Generated, require

CATEGORY = "random"


def generate(dice: Dice, *, variables: int, ratio: float = 4.27, k: int = 3) -> Generated:
    require(k <= variables, "k is at most variables")
    formula = Formula()
    pool = formula.news(variables)
    for _ in range(round(ratio * variables)):
        formula.add(*(dice.sign() * variable for variable in dice.sample(pool, k)))
    return formula, None
