"""Shifts that must be staffed, and weighted wishes for days off and on. PARTIAL-LIN, SAT."""

from itertools import pairwise

from hacklab.common.words import Answer
from hacklab.suites.generate.generator import require
from hacklab.suites.generate.pb_formula import GeneratedPb, PbFormula, counted
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"
FORMAT = "wbo"


def generate(rng: Rng, *, staff: int, days: int) -> GeneratedPb:
    require(staff >= 2, "staff is 2 or more")
    formula = PbFormula()
    works = [formula.news(days) for _ in range(staff)]
    for on_duty in zip(*works, strict=True):
        formula.add(counted(on_duty), "=", staff // 2)
    for own in works:
        # Two teams on alternate days always keep to this.
        formula.add(counted(own), "<=", (days + 1) // 2)
        for day, next_day in pairwise(own):
            formula.add(counted([day, next_day]), "<=", 1, cost=rng.between(1, 3))
        for day in rng.sample(own, (days + 1) // 2):
            formula.add(counted([day * rng.sign()]), ">=", 1, cost=rng.between(1, 5))
    return formula.problem(weighted=True), Answer.SAT
