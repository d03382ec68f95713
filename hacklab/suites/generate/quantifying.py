"""Turns a generated formula into a QBF."""

import numpy as np

from hacklab.common.words import Answer
from hacklab.formats.dimacs import Cnf
from hacklab.formats.qdimacs import Block, Qbf
from hacklab.suites.generate.formula import Formula

Quantified = tuple[Qbf, Answer | None]


def for_all(variables: list[int]) -> Block:
    return Block(True, np.array(variables, np.int32))


def exists(variables: list[int]) -> Block:
    return Block(False, np.array(variables, np.int32))


def quantified(formula: Formula, *blocks: Block) -> Qbf:
    """The other variables, such as the outputs of gates, are existential and innermost."""
    bound = {variable for block in blocks for variable in block.variables.tolist()}
    rest = [variable for variable in range(1, formula.variables + 1) if variable not in bound]
    return Qbf.closed([*blocks, exists(rest)], Cnf.from_clauses(formula.clauses, formula.variables))
