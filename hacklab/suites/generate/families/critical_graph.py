"""Which vertices keep a random graph from being coloured. UNSAT once `degree` is high enough."""

import numpy as np

from hacklab.formats.dimacs import Cnf
from hacklab.formats.gcnf import Gcnf
from hacklab.suites.generate.families.colouring import generate as colouring
from hacklab.suites.generate.grouping import Grouped
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "gcnf"


def generate(rng: Rng, *, vertices: int, colours: int, degree: float) -> Grouped:
    """A vertex's group is its one positive clause: that it has a colour."""
    formula, status = colouring(rng, vertices=vertices, colours=colours, degree=degree)
    is_demand = np.array([clause[0] > 0 for clause in formula.clauses])
    groups = (np.cumsum(is_demand) * is_demand).astype(np.int32)
    return Gcnf(Cnf.from_clauses(formula.clauses), groups, vertices), status
