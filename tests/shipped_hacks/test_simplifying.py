"""The hacks that simplify the formula are sound, and do what the search alone cannot."""

import io
import random

import pytest
from pysat.solvers import Minisat22

from hacklab.common.words import Verdict
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.solvers.build.own_base import can_compile
from hacklab.verifiers.proof import ProofChecker
from measure.story import STEPS
from tests.base_solver.formulas import pick, pigeonhole, satisfies
from tests.base_solver.test_proof import binary_steps
from tests.shipped_hacks.circuits import miter, with_hard_core

RING = [[-1, 2], [-2, -3], [3, 4], [-4, 1], [1, 5, 6], [3, -5, 7], [-2, -6, -7]]


def test_modern_is_the_stack_of_the_story(library):
    assert library.patched("modern").tree == library.patched("+".join(STEPS)).tree


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("name", "rebuilt"), [("congruence", False), ("sweep", True), ("modern", True)]
)
def test_it_refutes_a_miter_without_search(library, name, rebuilt, seed):
    clauses = miter(seed, 8, rebuilt)
    width = {} if name == "congruence" else {"sweep_width": 64}
    answer, counted = library.solved(name, clauses, pre=False, **width)
    assert (answer, counted["conflicts"]) == (False, 0)
    assert library.solved("base", clauses, pre=False)[1]["conflicts"] > 0


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["congruence", "sweep", "gate-elimination", "modern"])
def test_a_model_covers_the_variables_that_it_removed(library, name, seed):
    answer, counted = library.solved(name, miter(seed, 10)[:-1], pre=True)
    assert answer and counted["eliminated_variables"] > 0


def test_substitution_keeps_a_frozen_variable_tied_to_its_cycle(library):
    clauses = with_hard_core(RING)
    solver = library.solver("substitute", clauses, pre=True, elim=False, substitute_gap=1)
    for variable in (1, 3):
        solver.freeze(variable)
    assert solver.solve([-1]) is False
    assert solver.solve([1, 3]) is False
    assert solver.solve([-3]) and satisfies(solver.model(), clauses)


def test_substitution_removes_the_variables_of_a_cycle(library):
    clauses = [[lit + (4 if lit > 0 else -4) for lit in clause] for clause in pigeonhole(4)]
    clauses += RING[:4]
    _, counted = library.solved("substitute", clauses, pre=True, elim=False, substitute_gap=1)
    assert counted["cycle_variables"] == counted["eliminated_variables"] >= 3


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", ["modern", "champion"])
def test_it_is_sound_when_frozen_variables_are_named_again(library, name, seed):
    rng = random.Random(seed)
    clauses = with_hard_core(miter(seed, 8, rebuilt=True, faulty=True)[:-1])
    frozen = [1, *(2 + pick(rng, 25) for _ in range(8))]
    solver = library.solver(name, clauses, pre=True)
    for variable in frozen:
        solver.freeze(variable)
    with Minisat22(bootstrap_with=clauses) as peer:
        for _ in range(6):
            lits = [frozen[pick(rng, len(frozen))] * (1, -1)[pick(rng, 2)] for _ in range(5)]
            answer = solver.solve(lits[:2])
            assert answer == peer.solve(lits[:2])
            if answer:
                assert satisfies(solver.model(), clauses + [[lit] for lit in lits[:2]])
            clauses.append(lits[2:])
            solver.add_clause(lits[2:])
            peer.add_clause(lits[2:])


def test_a_member_of_a_portfolio_deletes_no_original_clause(library):
    clauses = [*with_hard_core(miter(0, 8)[:-1]), [-1]]
    originals, deleted = set(map(frozenset, clauses)), {}
    for is_member in (False, True):
        proof = io.BytesIO()
        solver = library.solver("congruence+reeliminate", clauses, pre=True, proof=proof)
        if is_member:
            solver.log_deletions(True)
        assert solver.solve() is False
        steps = list(binary_steps(proof.getvalue()))
        added = {frozenset(lits) for is_deletion, lits in steps if not is_deletion}
        removed = {frozenset(lits) for is_deletion, lits in steps if is_deletion}
        deleted[is_member] = (removed & originals) - added
    assert deleted[False] and not deleted[True]


def test_variables_are_added_only_with_leave_and_stay_out_of_the_model(library):
    clauses = with_hard_core([[1, 2], [-1, -2]], holes=6)
    for is_allowed in (False, True):
        solver = library.solver("factor", clauses, factor_gap=1, least_saving=0)
        if is_allowed:
            solver.allow_new_variables()
        solver.set_phase(-1)
        solver.set_budget(conflicts=5)
        solver.solve([-1])
        solver.set_budget()
        assert solver.solve([1]) and satisfies(solver.model(), clauses)
        assert len(solver.model()) == 2 + 7 * 7
        assert (solver.counters()["factored_grids"] > 0) == is_allowed


@pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")
def test_the_checker_accepts_a_proof_with_added_variables(library, tmp_path):
    clauses = pigeonhole(5)
    write_dimacs(Cnf.from_clauses(clauses), tmp_path / "formula.cnf")
    with (tmp_path / "proof").open("wb") as proof:
        solver = library.solver("factor", clauses, proof=proof, factor_gap=1, least_saving=0)
        solver.allow_new_variables()
        assert solver.solve() is False and solver.counters()["factored_grids"] > 0
    checked = ProofChecker().check(tmp_path / "formula.cnf", tmp_path / "proof")
    assert checked.verdict == Verdict.VERIFIED
