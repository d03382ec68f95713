"""Uniform random k-SAT. The status is not known; 3-SAT turns UNSAT near a ratio of 4.27."""

from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "random"


def generate(rng: Rng, *, variables: int, ratio: float = 4.27, k: int = 3) -> Generated:
    require(k <= variables, "k is at most variables")
    formula = Formula()
    pool = formula.news(variables)
    for _ in range(round(ratio * variables)):
        formula.add(*(rng.sign() * variable for variable in rng.sample(pool, k)))
    return formula, None
