"""Which parts of a schedule make its deadline too early. UNSAT."""

from hacklab.suites.dice import Dice
from hacklab.suites.families.jobshop import generate as design
from hacklab.suites.grouping import Grouped, in_blocks

CATEGORY = "application"
FORMAT = "gcnf"


def generate(dice: Dice, *, jobs: int, machines: int, longest: int, block: int) -> Grouped:
    return in_blocks(design(dice, jobs=jobs, machines=machines, longest=longest), block)
