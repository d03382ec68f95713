"""Which blocks of gates show that two multipliers agree. UNSAT."""

from hacklab.suites.dice import Dice
from hacklab.suites.families.multiplier import generate as design
from hacklab.suites.grouping import Grouped, in_blocks

CATEGORY = "application"
FORMAT = "gcnf"


def generate(dice: Dice, *, width: int, height: int, block: int) -> Grouped:
    return in_blocks(design(dice, width=width, height=height), block)
