"""Random k-SAT around a hidden model and its opposite (Achlioptas, Jia and Moore). SAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "random"


def generate(rng: Rng, *, variables: int, ratio: float = 4.5, k: int = 3) -> Generated:
    require(2 <= k <= variables, "k is from 2 to variables")
    formula = Formula()
    model = [rng.sign() * variable for variable in formula.news(variables)]
    while len(formula.clauses) < round(ratio * variables):
        signs = [rng.sign() for _ in range(k)]
        # With both signs in every clause, counting literals does not give the model away.
        if 1 in signs and -1 in signs:
            formula.add(*(sign * x for sign, x in zip(signs, rng.sample(model, k), strict=True)))
    return formula, Answer.SAT
