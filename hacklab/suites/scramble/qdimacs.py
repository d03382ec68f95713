"""Scrambles a QBF. Each variable stays in its block, so the formula stays true or false."""

import numpy as np

from hacklab.formats.dimacs import Cnf
from hacklab.formats.qdimacs import Block, Qbf
from hacklab.suites.generate.rng import Rng
from hacklab.suites.scramble.cnf import permutation, rename_variables, reorder_clauses


def permuted_qbf(qbf: Qbf, rng: Rng) -> Qbf:
    parts = [*(block.variables for block in qbf.prefix), qbf.matrix.literals]
    renamed = rename_variables(np.concatenate(parts), qbf.variables, rng)
    *blocks, literals = np.split(renamed, np.cumsum([len(part) for part in parts[:-1]], dtype=int))
    # Solvers break ties by the order within a block, so that follows the new names.
    prefix = [
        Block(old.universal, np.sort(np.abs(new)))
        for old, new in zip(qbf.prefix, blocks, strict=True)
    ]
    matrix = reorder_clauses(literals, permutation(qbf.clauses, rng))
    return Qbf(tuple(prefix), Cnf(matrix, qbf.variables, qbf.clauses))
