"""Which blocks of gates show that two sorting programs agree. UNSAT."""

from hacklab.suites.generate.families.sorting import generate as design
from hacklab.suites.generate.grouping import Grouped, in_blocks
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"
FORMAT = "gcnf"


def generate(rng: Rng, *, words: int, bits: int, block: int) -> Grouped:
    return in_blocks(design(rng, words=words, bits=bits), block)
