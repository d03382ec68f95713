"""One pigeon more than holes, each pigeon allowed in `choices` random holes. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"


def generate(rng: Rng, *, holes: int, choices: int) -> Generated:
    require(choices <= holes, "choices is at most holes")
    formula = Formula()
    guests: list[list[int]] = [[] for _ in range(holes)]
    for _ in range(holes + 1):
        # Filling the holes evenly makes every seed about as hard.
        emptiest = sorted(rng.shuffled(guests), key=len)[:choices]
        sits = formula.news(choices)
        formula.add(*sits)
        for hole, literal in zip(emptiest, sits, strict=True):
            hole.append(literal)
    for hole in guests:
        formula.at_most_one(hole)
    return formula, Answer.UNSAT
