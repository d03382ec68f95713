import io
from itertools import combinations

import pytest
from pysat.solvers import Cadical195

from base_solver import Solver
from base_solver.rewriting import CONFIGURATIONS, Formula
from hacklab.common.words import Verdict
from hacklab.verifiers.proof import ProofChecker
from tests.base_solver.formulas import (
    as_dimacs,
    circuit,
    pigeonhole,
    printed,
    printed_model,
    random_clauses,
    run_program,
    satisfies,
)


def formula_of(clauses, **mode):
    formula = Formula(**mode)
    formula.read(io.BytesIO(as_dimacs(clauses).encode()))
    return formula


def clauses_of(formula):
    lines = formula.text().decode().splitlines()[1:]
    return {frozenset(map(int, line.split()[:-1])) for line in lines}


def structured(seed):
    """Grids for variable addition, and equivalences, units, copies and tautologies for PRS."""
    clauses = circuit(seed, 14, 16, seed % 25) + random_clauses(seed, 30, seed % 3, (1,))
    for a, b in random_clauses(seed + 1, 30, 4, (2,)):
        clauses += [[a, b], [-a, -b]]
    for group in random_clauses(seed + 2, 30, seed % 2, (6,)):
        clauses += [list(pair) for pair in combinations(group, 2)]
    rows = random_clauses(seed + 3, 30, 4, (1, 2, 2, 3))
    clauses += [[lit, *row] for lit in random_clauses(seed + 4, 30, 1)[0] for row in rows]
    return clauses + clauses[::5]


def test_six_clauses_become_five():
    p, q, a, b, c, d, e, x = range(1, 9)
    formula = formula_of([[lit, *row] for lit in (p, q) for row in ([a, b], [c, d], [e])])
    formula.bva()
    expected = [[x, p], [x, q], [-x, a, b], [-x, c, d], [-x, e]]
    assert clauses_of(formula) == set(map(frozenset, expected))


def test_each_step_of_prs_does_its_part():
    rest = [[4, 5, 6], [-4, -5, 6], [4, -5, -6], [-4, 5, -6], [4, 5, -6], [-4, -5, -6]]
    units = [[1], [-1, 2], [-2, 4, -5, 6]]
    equivalent = [[3, 4], [-3, -4], [3, 5, 6], [3, -5, 6], [-3, 5, -6]]
    blocked = [[7, 4, 5], [-7, -4, 6]]
    formula = formula_of(rest + units + equivalent + blocked)
    formula.prs()
    assert {abs(lit) for clause in clauses_of(formula) for lit in clause} == {3, 5, 6}


@pytest.mark.parametrize("steps", ["prs", "bva", "prs bva"])
def test_models_hold_for_the_original_and_proofs_check(steps, tmp_path):
    answers, changed = [], 0
    for seed in range(120):
        clauses = structured(seed)
        proof = io.BytesIO()
        formula = formula_of(clauses, proof=proof, deletions=seed % 4 > 0)
        before = formula.variables, formula.clause_count
        for step in steps.split():
            formula.prs() if step == "prs" else formula.bva(CONFIGURATIONS[seed % 12], seed)
        changed += (
            formula.variables > before[0] if "bva" in steps else formula.clause_count < before[1]
        )
        solver = Solver(pre=True, proof=proof)
        solver.read(io.BytesIO(formula.text()))
        answers.append(solver.solve())
        with Cadical195(bootstrap_with=clauses) as peer:
            assert answers[-1] == peer.solve(), seed
        if answers[-1]:
            assert satisfies(formula.extend_model(solver.model()), clauses), seed
        else:
            (tmp_path / "f.cnf").write_text(as_dimacs(clauses))
            (tmp_path / "proof").write_bytes(proof.getvalue())
            found = ProofChecker().check_saved(tmp_path / "f.cnf", tmp_path / "proof")
            assert found.verdict is Verdict.VERIFIED, (seed, found.reason)
    assert min(answers.count(True), answers.count(False), changed) > 10


@pytest.mark.parametrize("configuration", CONFIGURATIONS)
def test_the_interpreter_rewrites_alike(configuration):
    texts = []
    for interpreted in (False, True):
        formula = formula_of(structured(7) + pigeonhole(6)[7:], interpreted=interpreted)
        formula.bva(configuration)
        texts.append(formula.text())
        formula.prs()
        texts.append(formula.text())
    assert texts[:2] == texts[2:]


def test_spent_effort_stops_variable_addition_early():
    counts = []
    for effort in (0, 500, 10**9):
        formula = formula_of(pigeonhole(10))
        formula.bva("D-3H", effort=effort)
        counts.append(formula.clause_count)
    assert 561 == counts[0] > counts[1] > counts[2] == 281  # the SBVA program also gives 281


def test_the_options_reach_the_program_and_bva_makes_pigeonholes_easy():
    text = as_dimacs(pigeonhole(8))
    plain, added = (run_program(*flags, text=text) for flags in ([], ["-bva", "-prs"]))
    assert plain.returncode == added.returncode == 20
    conflicts = [printed(done.stdout, "signature")["conflicts"] for done in (plain, added)]
    assert conflicts[0] > 3 * conflicts[1]
    satisfiable = [*pigeonhole(8)[1:], [73, 74], [-73, -74], [-74]]
    model = printed_model(run_program("-bva", "-prs", text=as_dimacs(satisfiable)).stdout)
    assert len(model) == 74
    assert satisfies(model, satisfiable)
