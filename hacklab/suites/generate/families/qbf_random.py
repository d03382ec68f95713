"""A random QBF with two universal and three existential literals a clause (Chen and Interian)."""

from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.generator import require
from hacklab.suites.generate.quantifying import Quantified, for_all, quantified
from hacklab.suites.generate.rng import Rng

CATEGORY = "random"
FORMAT = "qdimacs"


def generate(rng: Rng, *, universal: int, existential: int, clauses: int) -> Quantified:
    require(universal >= 2 and existential >= 3, "universal is at least 2, and existential 3")
    formula = Formula()
    outer, inner = formula.news(universal), formula.news(existential)
    for _ in range(clauses):
        chosen = [*rng.sample(outer, 2), *rng.sample(inner, 3)]
        formula.add(*(rng.sign() * variable for variable in chosen))
    return quantified(formula, for_all(outer)), None
