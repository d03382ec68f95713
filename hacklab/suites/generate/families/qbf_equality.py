"""A QBF: some word differs from every word (Beyersdorff, Blinkhorn and Hinde). False."""

from hacklab.common.words import Answer
from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.quantifying import Quantified, exists, for_all, quantified
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "qdimacs"


def generate(rng: Rng, *, bits: int) -> Quantified:
    formula = Formula()
    ours, theirs, differ = (formula.news(bits) for _ in range(3))
    for our, their, differs in zip(ours, rng.shuffled(theirs), differ, strict=True):
        formula.add(our, their, -differs)
        formula.add(-our, -their, -differs)
    formula.add(*differ)
    return quantified(formula, exists(ours), for_all(theirs)), Answer.UNSAT
