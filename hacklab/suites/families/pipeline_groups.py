"""Which blocks of gates show that a processor follows its instruction set. UNSAT."""

from hacklab.suites.dice import Dice
from hacklab.suites.families.pipeline import generate as design
from hacklab.suites.grouping import Grouped, in_blocks

CATEGORY = "application"
FORMAT = "gcnf"


def generate(dice: Dice, *, registers: int, bits: int, steps: int, block: int) -> Grouped:
    return in_blocks(design(dice, registers=registers, bits=bits, steps=steps), block)
