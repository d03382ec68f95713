import random

import pytest
from pysat.solvers import Glucose3

from hacklab.common.words import Answer
from hacklab.formats.dimacs import Cnf
from hacklab.formats.qdimacs import Qbf
from hacklab.suites.cache import copy_of_recipe
from hacklab.suites.generate.generator import recipe_for
from hacklab.suites.generate.quantifying import exists, for_all
from hacklab.suites.generate.rng import Rng
from hacklab.suites.scramble.qdimacs import permuted_qbf
from tests.verifiers.qbfs import random_qbf

# The last column starts the id of seed 1. If it moves, stored results no longer match the suites.
SMALL = [
    ("qbf_equality", {"bits": 3}, "928f54cab10a"),
    ("qbf_parity", {"bits": 4}, "2635bdbf82c8"),
    ("qbf_inverse", {"bits": 4}, "2aef5608f0bc"),
    ("qbf_inverse", {"bits": 4, "even": True}, "d5a5a6a6b4fa"),
    ("qbf_random", {"universal": 3, "existential": 4, "clauses": 12}, "fd82325f9552"),
]


def truth(qbf):
    """Tries all values, but leaves an innermost existential block to a SAT solver."""
    outer = qbf.prefix if qbf.prefix[-1].universal else qbf.prefix[:-1]
    order = [(block.universal, each) for block in outer for each in block.variables.tolist()]

    def holds(true):
        if len(true) == len(order):
            return solver.solve(true)
        universal, variable = order[len(true)]
        return (all if universal else any)(holds([*true, v]) for v in (variable, -variable))

    with Glucose3(bootstrap_with=list(qbf.matrix)) as solver:
        return Answer.SAT if holds([]) else Answer.UNSAT


@pytest.mark.parametrize(("name", "parameters", "pin"), SMALL)
def test_the_bytes_never_change_and_a_stated_status_is_true(name, parameters, pin):
    assert copy_of_recipe(recipe_for(name, 1, parameters)).id[:12] == pin
    for seed in range(5):
        qbf, status = recipe_for(name, seed, parameters).follow()
        assert status in (None, truth(qbf))


def test_a_scramble_keeps_the_blocks_and_the_truth():
    rng, truths = random.Random(0), set()
    for seed in range(60):
        prefix, clauses = random_qbf(rng)
        blocks = [(for_all if kind == "a" else exists)(variables) for kind, variables in prefix]
        qbf = Qbf.closed(blocks, Cnf.from_clauses(clauses, len(prefix)))
        scramble = permuted_qbf(qbf, Rng.seeded("test", seed))
        shapes = [[(b.universal, len(b.variables)) for b in one.prefix] for one in (qbf, scramble)]
        assert shapes[0] == shapes[1]
        assert list(scramble.matrix) != clauses
        assert truth(scramble) is truth(qbf)
        truths.add(truth(qbf))
    assert len(truths) == 2
