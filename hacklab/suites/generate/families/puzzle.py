"""Planning: solve a sliding-tile puzzle in `steps` moves. SAT, or UNSAT with `swapped` tiles."""

from hacklab.common.words import Answer
from hacklab.suites.generate.formula import FALSE, TRUE, Formula
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"

GAP = 0
State = list[list[int]]
"""For each square and tile, the literal that says that the tile is there."""


def generate(rng: Rng, *, side: int, steps: int, swapped: bool = False) -> Generated:
    require(2 <= side <= 10, "side is from 2 to 10")
    squares = range(side * side)
    beside = [
        [b for b in squares if abs(a // side - b // side) + abs(a % side - b % side) == 1]
        for a in squares
    ]
    # Close to the goal, distances alone do not refute a swapped board.
    board = _jumbled(rng, beside, 4 + steps % 2 if swapped else steps)
    if swapped:  # No sequence of moves exchanges just two tiles.
        first, second = rng.sample([square for square in squares if board[square] != GAP], 2)
        board[first], board[second] = board[second], board[first]
    formula = Formula()
    state = [[TRUE if tile == held else FALSE for tile in squares] for held in board]
    for _ in range(steps):
        state = _move(formula, beside, state)
    for square in squares:
        formula.add(state[square][square])
    return formula, Answer.UNSAT if swapped else Answer.SAT


def _jumbled(rng: Rng, beside: list[list[int]], steps: int) -> list[int]:
    board = list(range(len(beside)))
    gap = previous = board.index(GAP)
    for _ in range(steps):
        target = rng.choice([square for square in beside[gap] if square != previous])
        board[gap], board[target] = board[target], board[gap]
        previous, gap = gap, target
    return board


def _move(formula: Formula, beside: list[list[int]], before: State) -> State:
    after = [formula.one_of(len(before)) for _ in before]
    for square, neighbours in enumerate(beside):
        formula.add(-before[square][GAP], *(after[other][GAP] for other in neighbours))
        formula.add(-after[square][GAP], *(before[other][GAP] for other in neighbours))
        for tile in range(1, len(before)):
            formula.add(-before[square][tile], after[square][GAP], after[square][tile])
            formula.add(-after[square][tile], before[square][GAP], before[square][tile])
            for other in neighbours:
                slides = (before[square][GAP], after[other][GAP], before[other][tile])
                formula.add(*(-literal for literal in slides), after[square][tile])
    formula.at_most_one(tiles[GAP] for tiles in after)
    return after
