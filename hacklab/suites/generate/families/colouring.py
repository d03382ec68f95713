"""Colouring a random graph. The status is not known; it turns UNSAT as `degree` grows."""

from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"


def generate(rng: Rng, *, vertices: int, colours: int, degree: float) -> Generated:
    require(degree <= vertices - 1, "degree is below vertices")
    formula = Formula()
    graph = [formula.one_of(colours) for _ in range(vertices)]
    edges: set[tuple[int, ...]] = set()
    while len(edges) < round(degree * vertices / 2):
        edges.add(tuple(sorted(rng.sample(range(vertices), 2))))
    for first, second in sorted(edges):
        for a, b in zip(graph[first], graph[second], strict=True):
            formula.add(-a, -b)
    return formula, None
