"""FPGA routing: give each net a track, where one channel has a net too many. UNSAT."""

from collections import defaultdict
from itertools import combinations

from hacklab.common.words import Answer
from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"

Channel = tuple[str, int, int]


def generate(rng: Rng, *, side: int, tracks: int) -> Generated:
    require(2 <= side <= 100, "side is from 2 to 100")
    formula = Formula()
    nets: list[list[int]] = []
    users: dict[Channel, list[int]] = defaultdict(list)
    overfull = False
    while not overfull:
        for channel in _global_route(rng, side):
            users[channel].append(len(nets))
            overfull |= len(users[channel]) > tracks
        nets.append(formula.news(tracks))
        formula.add(*nets[-1])
    rivals = {pair for sharing in users.values() for pair in combinations(sharing, 2)}
    for first, second in sorted(rivals):
        for a, b in zip(nets[first], nets[second], strict=True):
            formula.add(-a, -b)
    return formula, Answer.UNSAT


def _global_route(rng: Rng, side: int) -> list[Channel]:
    """The channels of an L-shaped path between two random blocks."""
    (x1, x2), (y1, y2) = (rng.sample(range(side), 2) for _ in range(2))
    across = [("row", x, y1) for x in range(min(x1, x2), max(x1, x2))]
    return across + [("column", x2, y) for y in range(min(y1, y2), max(y1, y2))]
