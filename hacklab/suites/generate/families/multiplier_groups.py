"""Which blocks of gates show that two multipliers agree. UNSAT."""

from hacklab.suites.generate.families.multiplier import generate as design
from hacklab.suites.generate.grouping import Grouped, in_blocks
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"
FORMAT = "gcnf"


def generate(rng: Rng, *, width: int, height: int, block: int) -> Grouped:
    return in_blocks(design(rng, width=width, height=height), block)
