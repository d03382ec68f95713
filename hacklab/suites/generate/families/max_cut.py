"""The heaviest cut that halves a random graph, with a product for each edge. OPT-NLC, SAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.generator import require
from hacklab.suites.generate.pb_formula import GeneratedPb, PbFormula, counted
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "opb"


def generate(rng: Rng, *, vertices: int, edges: int) -> GeneratedPb:
    require(vertices >= 2, "there are two vertices or more")
    formula = PbFormula()
    sides = formula.news(vertices)
    formula.add(counted(sides), "=", vertices // 2)
    cut = []
    for _ in range(edges):
        (a, b), weight = rng.sample(sides, 2), rng.between(1, 5)
        cut += [(weight, (a, -b)), (weight, (-a, b))]
    return formula.problem(objective=cut, maximise=True), Answer.SAT
