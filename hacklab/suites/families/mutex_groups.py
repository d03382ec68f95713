"""Which blocks of gates show that a ticket lock is safe. UNSAT."""

from hacklab.suites.dice import Dice
from hacklab.suites.families.mutex import generate as design
from hacklab.suites.grouping import Grouped, in_blocks

CATEGORY = "application"
FORMAT = "gcnf"


def generate(dice: Dice, *, threads: int, bits: int, steps: int, block: int) -> Grouped:
    return in_blocks(design(dice, threads=threads, bits=bits, steps=steps), block)
