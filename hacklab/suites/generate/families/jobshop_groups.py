"""Which parts of a schedule make its deadline too early. UNSAT."""

from hacklab.suites.generate.families.jobshop import generate as design
from hacklab.suites.generate.grouping import Grouped, in_blocks
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"
FORMAT = "gcnf"


def generate(rng: Rng, *, jobs: int, machines: int, longest: int, block: int) -> Grouped:
    return in_blocks(design(rng, jobs=jobs, machines=machines, longest=longest), block)
