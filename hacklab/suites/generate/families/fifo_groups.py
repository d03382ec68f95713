"""Which blocks of gates show that a ring buffer is a queue. UNSAT."""

from hacklab.suites.generate.families.fifo import generate as design
from hacklab.suites.generate.grouping import Grouped, in_blocks
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"
FORMAT = "gcnf"


def generate(rng: Rng, *, depth: int, bits: int, steps: int, block: int) -> Grouped:
    return in_blocks(design(rng, depth=depth, bits=bits, steps=steps), block)
