"""Full bins, cut into items and mixed, are to be packed again. DEC-LIN, SAT."""

from itertools import pairwise

from hacklab.common.words import Answer
from hacklab.suites.generate.generator import require
from hacklab.suites.generate.pb_formula import GeneratedPb, PbFormula, counted, weighted
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "opb"


def generate(rng: Rng, *, bins: int, pieces: int, capacity: int = 100) -> GeneratedPb:
    require(pieces <= capacity, "pieces is at most capacity")
    formula = PbFormula()
    places = [formula.news(bins) for _ in range(bins * pieces)]
    sizes = []
    for _ in range(bins):
        cuts = [0, *sorted(rng.sample(range(1, capacity), pieces - 1)), capacity]
        sizes += [end - start for start, end in pairwise(cuts)]
    sizes = rng.shuffled(sizes)
    for choices in places:
        formula.add(counted(choices), "=", 1)
    for held in zip(*places, strict=True):
        formula.add(weighted(sizes, held), "<=", capacity)
    return formula.problem(), Answer.SAT
