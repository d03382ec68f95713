"""Which blocks of gates show that two sorting programs agree. UNSAT."""

from hacklab.suites.dice import Dice
from hacklab.suites.families.sorting import generate as design
from hacklab.suites.grouping import Grouped, in_blocks

CATEGORY = "application"
FORMAT = "gcnf"


def generate(dice: Dice, *, words: int, bits: int, block: int) -> Grouped:
    return in_blocks(design(dice, words=words, bits=bits), block)
