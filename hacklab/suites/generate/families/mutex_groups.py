"""Which blocks of gates show that a ticket lock is safe. UNSAT."""

from hacklab.suites.generate.families.mutex import generate as design
from hacklab.suites.generate.grouping import Grouped, in_blocks
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"
FORMAT = "gcnf"


def generate(rng: Rng, *, threads: int, bits: int, steps: int, block: int) -> Grouped:
    return in_blocks(design(rng, threads=threads, bits=bits, steps=steps), block)
