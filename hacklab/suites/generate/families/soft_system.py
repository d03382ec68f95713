"""Random weighted inequalities, too many to all hold. SOFT-LIN or SOFT-NLC, SAT."""

from hacklab.common.words import Answer
from hacklab.formats.pb_problem import Term
from hacklab.suites.generate.generator import require
from hacklab.suites.generate.pb_formula import GeneratedPb, PbFormula
from hacklab.suites.generate.rng import Rng

CATEGORY = "random"
FORMAT = "wbo"


WIDTH = 4


def generate(rng: Rng, *, variables: int, constraints: int, products: bool = False) -> GeneratedPb:
    require(variables >= 2, "there are two variables or more")
    formula = PbFormula()
    pool = formula.news(variables)

    def term() -> Term:
        factors = rng.sample(pool, rng.between(1, 2) if products else 1)
        return rng.between(1, 5), tuple(factor * rng.sign() for factor in factors)

    for _ in range(constraints):
        terms = [term() for _ in range(WIDTH)]
        bound = 1 + sum(coefficient for coefficient, _ in terms) // 4
        formula.add(terms, ">=", bound, cost=rng.between(1, 5))
    return formula.problem(weighted=True), Answer.SAT
