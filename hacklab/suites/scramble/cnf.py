"""Renames and reorders a formula without changing what it says."""

import numpy as np
from numpy.typing import NDArray

from hacklab.formats.dimacs import Cnf
from hacklab.formats.integers import Literals
from hacklab.suites.generate.rng import Rng


def permuted_cnf(cnf: Cnf, rng: Rng) -> Cnf:
    renamed = rename_variables(cnf.literals, cnf.variables, rng)
    literals = reorder_clauses(renamed, permutation(cnf.clauses, rng))
    return Cnf(literals, cnf.variables, cnf.clauses)


def permutation(size: int, rng: Rng) -> NDArray[np.intp]:
    # SplitMix64 never repeats a word, so every way of sorting gives the same order.
    return np.argsort(rng.words(size))


def rename_variables(literals: Literals, variables: int, rng: Rng) -> Literals:
    """Permute the variables and flip about half of their signs. Zeros stay."""
    places = np.abs(literals)
    if variables <= len(literals):
        names = np.arange(variables + 1, dtype=np.int32)
    else:  # The numbering has wide gaps: keep the table as small as the formula.
        names = np.union1d(places, np.zeros(1, np.int32))
        places = np.searchsorted(names, places).astype(np.int32)
    count = len(names) - 1
    names[1:] = names[1:][permutation(count, rng)]
    names[1:] *= 1 - 2 * (rng.words(count) >> np.uint64(63)).astype(np.int32)
    renamed: Literals = names[places]
    renamed *= np.sign(literals)
    return renamed


def reorder_clauses(literals: Literals, order: NDArray[np.intp]) -> Literals:
    ends = np.flatnonzero(literals == 0) + 1
    lengths = np.diff(ends, prepend=0)[order]
    origins = np.repeat(ends[order] - np.cumsum(lengths), lengths)
    origins += np.arange(len(literals))
    return literals.take(origins)
