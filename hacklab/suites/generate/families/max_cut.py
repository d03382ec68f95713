"""The heaviest cut that halves a random graph, with a product for each edge. OPT-NLC, SAT."""

from hacklab.common.words import Answer
from hacklab.suites.dice import Dice
from hacklab.suites.generator import require
from hacklab.suites.pb_formula import GeneratedPb, PbFormula, counted

CATEGORY = "crafted"
FORMAT = "opb"


def generate(dice: Dice, *, vertices: int, edges: int) -> GeneratedPb:
    require(vertices >= 2, "there are two vertices or more")
    formula = PbFormula()
    sides = formula.news(vertices)
    formula.add(counted(sides), "=", vertices // 2)
    cut = []
    for _ in range(edges):
        (a, b), weight = dice.sample(sides, 2), dice.between(1, 5)
        cut += [(weight, (a, -b)), (weight, (-a, b))]
    return formula.problem(objective=cut, maximise=True), Answer.SAT
