"""Scrambles a formula of groups. Clauses stay together, and the background stays group 0."""

import numpy as np

from hacklab.formats.dimacs import Cnf
from hacklab.formats.gcnf import Gcnf
from hacklab.suites.generate.rng import Rng
from hacklab.suites.scramble.cnf import permutation, rename_variables, reorder_clauses


def permuted_gcnf(gcnf: Gcnf, rng: Rng) -> Gcnf:
    renamed = rename_variables(gcnf.cnf.literals, gcnf.variables, rng)
    order = permutation(gcnf.clauses, rng)
    cnf = Cnf(reorder_clauses(renamed, order), gcnf.variables, gcnf.clauses)
    # Extractors try groups in the order of their numbers, so those are renamed like variables.
    groups = np.abs(rename_variables(gcnf.groups, gcnf.last_group, rng))
    return Gcnf(cnf, groups[order], gcnf.last_group)
