"""Which blocks of gates show that a processor follows its instruction set. UNSAT."""

from hacklab.suites.generate.families.pipeline import generate as design
from hacklab.suites.generate.grouping import Grouped, in_blocks
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"
FORMAT = "gcnf"


def generate(rng: Rng, *, registers: int, bits: int, steps: int, block: int) -> Grouped:
    return in_blocks(design(rng, registers=registers, bits=bits, steps=steps), block)
