import io
import random
import threading

import pytest
from pysat.solvers import Cadical195

from base_solver import Solver
from tests.base_solver.formulas import circuit, loaded, pigeonhole, random_clauses, satisfies

both_modes = pytest.mark.parametrize("interpreted", [False, True])


@pytest.mark.parametrize("options", [{}, {"pre": True}, {"pre": True, "asymm": True, "grow": 4}])
def test_answers_agree_with_pysat_and_models_hold(options):
    answers = set()
    for seed in range(150):
        clauses = circuit(seed, 15, 30, 30 + seed % 50)
        solver = loaded(clauses, **options)
        with Cadical195(bootstrap_with=clauses) as peer:
            answer = solver.solve()
            assert answer == peer.solve(), seed
        assert not answer or satisfies(solver.model(), clauses), seed
        answers.add(answer)
    assert answers == {True, False}


@both_modes
@pytest.mark.parametrize("pre", [False, True])
def test_incremental_calls_agree_with_pysat(interpreted, pre):
    cores = 0
    for seed in range(6 if interpreted else 60):
        rng = random.Random(seed)
        clauses = circuit(seed, 25, 30, 20)
        solver = loaded(clauses, interpreted=interpreted, pre=pre, rfirst=2)
        for variable in range(1, 26):
            solver.freeze(variable)
        with Cadical195(bootstrap_with=clauses) as peer:
            for step in range(20):
                for clause in random_clauses(100 * seed + step, 25, 3):
                    clauses.append(clause)
                    solver.add_clause(clause)
                    peer.add_clause(clause)
                assumed = [rng.choice((v, -v)) for v in rng.choices(range(1, 26), k=step % 7)]
                answer = solver.solve(assumed)
                assert answer == peer.solve(assumed)
                if answer:
                    assert satisfies(solver.model(), clauses + [[lit] for lit in assumed])
                else:
                    assert set(solver.failed()) <= set(assumed)
                    assert not peer.solve(solver.failed())
                    cores += bool(solver.failed())
    assert cores > 10


@both_modes
def test_budgets_stop_the_search_and_it_can_go_on(interpreted):
    solver = loaded(pigeonhole(5), interpreted=interpreted)
    solver.set_budget(conflicts=20)
    assert solver.solve() is None
    assert 20 <= solver.signature()["conflicts"] < 30
    before = solver.signature()["propagations"]
    solver.set_budget(propagations=50)
    assert solver.solve() is None
    assert 50 <= solver.signature()["propagations"] - before < 150
    solver.set_budget()
    assert solver.solve() is False


@both_modes
def test_another_thread_can_interrupt_and_only_one_call_is_stopped(interpreted):
    solver = loaded(pigeonhole(14), interpreted=interpreted)
    threading.Timer(0.1, solver.interrupt).start()
    assert solver.solve() is None
    solver.add_clause([1])
    assert solver.solve([-1]) is False
    assert solver.failed() == [-1]


@both_modes
def test_minimisation_follows_a_long_chain_without_a_deep_stack(interpreted):
    length = 5_000 if interpreted else 500_000
    end, second, third = length, length + 1, length + 2
    solver = Solver(interpreted=interpreted)
    solver.read(io.BytesIO(b"".join(b"%d %d 0\n" % (-v, v + 1) for v in range(1, length))))
    solver.add_clause([-1, -end, -second, third])
    solver.add_clause([-1, -end, -second, -third])
    assert solver.solve([1, second]) is False
    assert solver.counters()["minimized_literals"] == 1


@both_modes
def test_misuse_is_named(interpreted):
    solver = loaded([[1, 2], [-1, 3]], interpreted=interpreted, pre=True)
    with pytest.raises(ValueError, match="no model"):
        solver.model()
    for bad in (0, 2**31):
        with pytest.raises(ValueError, match="not a literal"):
            solver.add_clause([1, bad])
    assert solver.solve([3])
    with pytest.raises(ValueError, match="variable 2 has been eliminated"):
        solver.add_clause([-2])
    with pytest.raises(ValueError, match="Did you mean rfirst"):
        Solver(rfrst=3)
    with pytest.raises(ValueError, match="above 0 below 1"):
        Solver(var_decay=1)


@both_modes
def test_a_suggested_phase_is_tried_first(interpreted):
    solver = loaded([[1, 2, 3, -4]], interpreted=interpreted)
    solver.set_phase(2)
    assert solver.solve()
    assert solver.model() == [-1, 2, -3, -4]
