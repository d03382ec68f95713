"""Random weighted inequalities, too many to all hold. SOFT-LIN or SOFT-NLC, SAT."""

from hacklab.common.words import Answer
from hacklab.formats.pb_problem import Term
from hacklab.suites.dice import Dice
from hacklab.suites.generator import require
from hacklab.suites.pb_formula import GeneratedPb, PbFormula

CATEGORY = "random"
FORMAT = "wbo"


WIDTH = 4


def generate(
    dice: Dice, *, variables: int, constraints: int, products: bool = False
) -> GeneratedPb:
    require(variables >= 2, "there are two variables or more")
    formula = PbFormula()
    pool = formula.news(variables)

    def term() -> Term:
        factors = dice.sample(pool, dice.between(1, 2) if products else 1)
        return dice.between(1, 5), tuple(factor * dice.sign() for factor in factors)

    for _ in range(constraints):
        terms = [term() for _ in range(WIDTH)]
        bound = 1 + sum(coefficient for coefficient, _ in terms) // 4
        formula.add(terms, ">=", bound, cost=dice.between(1, 5))
    return formula.problem(weighted=True), Answer.SAT
