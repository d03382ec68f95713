"""Random k-SAT around a hidden model and its opposite (Achlioptas, Jia and Moore). SAT."""

from hacklab.common.words import Answer
from hacklab.suites.dice import Dice
from hacklab.suites.formula import Formula
from hacklab.suites.generator import Generated, require

CATEGORY = "random"


def generate(dice: Dice, *, variables: int, ratio: float = 4.5, k: int = 3) -> Generated:
    require(2 <= k <= variables, "k is from 2 to variables")
    formula = Formula()
    model = [dice.sign() * variable for variable in formula.news(variables)]
    while len(formula.clauses) < round(ratio * variables):
        signs = [dice.sign() for _ in range(k)]
        # With both signs in every clause, counting literals does not give the model away.
        if 1 in signs and -1 in signs:
            formula.add(*(sign * x for sign, x in zip(signs, dice.sample(model, k), strict=True)))
    return formula, Answer.SAT
