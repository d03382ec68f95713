"""Which blocks of gates show that a ring buffer is a queue. UNSAT."""

from hacklab.suites.dice import Dice
from hacklab.suites.families.fifo import generate as design
from hacklab.suites.grouping import Grouped, in_blocks

CATEGORY = "application"
FORMAT = "gcnf"


def generate(dice: Dice, *, depth: int, bits: int, steps: int, block: int) -> Grouped:
    return in_blocks(design(dice, depth=depth, bits=bits, steps=steps), block)
