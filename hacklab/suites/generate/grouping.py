"""Turns a generated formula into one of groups, as abstraction does with a design."""

import numpy as np

from hacklab.common.words import Answer
from hacklab.formats.dimacs import Cnf
from hacklab.formats.gcnf import Gcnf
from hacklab.suites.generate.generator import Generated

Grouped = tuple[Gcnf, Answer | None]


def in_blocks(generated: Generated, block: int) -> Grouped:
    """Each group defines `block` neighbouring variables; the last clause is the background.

    A gate's output is the newest variable in its clauses, so they all fall into one group. In a
    design the last clause denies the property.
    """
    formula, status = generated
    newest = np.array([max(map(abs, clause), default=0) for clause in formula.clauses[:-1]])
    _, ranks = np.unique(newest, return_inverse=True)
    groups = np.append(ranks // block + 1, 0).astype(np.int32)
    cnf = Cnf.from_clauses(formula.clauses, formula.variables)
    return Gcnf(cnf, groups, int(groups.max())), status
