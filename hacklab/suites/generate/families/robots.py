"""Planning: robots cross a crowded warehouse to their goals without colliding. SAT."""

from collections import defaultdict
from functools import partial

from hacklab.common.words import Answer
from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"

Square = tuple[int, int]


def generate(rng: Rng, *, side: int, robots: int, steps: int) -> Generated:
    require(side <= 1000 and robots <= side * side, "side is up to 1000, with a square a robot")
    floor = [(x, y) for x in range(side) for y in range(side)]
    starts = rng.sample(floor, robots)
    goals = _after_wandering(rng, side, starts, steps)
    formula = Formula()
    visitors: dict[tuple[int, Square], dict[int, int]] = defaultdict(dict)
    for robot, (start, goal) in enumerate(zip(starts, goals, strict=True)):
        here = {start: formula.new()}
        formula.add(here[start])
        visitors[0, start][robot] = here[start]
        for time in range(1, steps + 1):
            here = _step(formula, side, here, goal, steps - time)
            for square, literal in here.items():
                visitors[time, square][robot] = literal
    for (time, square), present in visitors.items():
        formula.at_most_one(present.values())
        # A robot only enters a square that is already empty.
        for other, was in visitors.get((time - 1, square), {}).items():
            for robot, literal in present.items():
                if robot != other:
                    formula.add(-was, -literal)
    return formula, Answer.SAT


def _distance(a: Square, b: Square) -> int:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


def _moves(side: int, square: Square) -> list[Square]:
    x, y = square
    near = [(x, y), (x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]
    return [(x, y) for x, y in near if 0 <= x < side and 0 <= y < side]


def _after_wandering(rng: Rng, side: int, starts: list[Square], steps: int) -> list[Square]:
    """The hidden plan: each robot gets as far from its start as the others let it."""
    places = list(starts)
    for _ in range(steps):
        taken = set(places)
        for robot in rng.shuffled(range(len(places))):
            free = [square for square in _moves(side, places[robot]) if square not in taken]
            options = rng.shuffled(free or [places[robot]])
            places[robot] = max(options, key=partial(_distance, starts[robot]))
            taken.add(places[robot])
    return places


def _step(
    formula: Formula, side: int, before: dict[Square, int], goal: Square, steps_left: int
) -> dict[Square, int]:
    """A variable for each square that the robot can be on next and still arrive in time."""
    after: dict[Square, int] = defaultdict(formula.new)
    for square, literal in before.items():
        targets = [one for one in _moves(side, square) if _distance(one, goal) <= steps_left]
        formula.add(-literal, *(after[target] for target in targets))
    return after
