import pytest
from pysat.solvers import Solver

from hacklab.suites.generate.circuit import Circuit
from hacklab.suites.generate.resynthesis import optimised_copy
from hacklab.suites.generate.rng import Rng


def random_logic(rng):
    circuit = Circuit()
    wires = circuit.news(6)
    for _ in range(40):
        a, b, c = (rng.sign() * wire for wire in rng.sample(wires[-10:], 3))
        gates = [
            circuit.both(a, b),
            circuit.xor(a, b),
            circuit.mux(a, b, c),
            circuit.all((a, b, c)),
        ]
        wires.append(rng.choice(gates))
    return circuit, wires[-8:]


@pytest.mark.parametrize("percent", [0, 30, 100])
def test_a_copy_computes_the_same_with_gates_of_its_own(percent):
    own_gates = 0
    for seed in range(30):
        rng = Rng.seeded("logic", seed)
        circuit, outputs = random_logic(rng)
        before = circuit.variables
        copies = optimised_copy(circuit, outputs, rng, percent)
        own_gates += circuit.variables - before
        circuit.add(-circuit.equal(outputs, copies))
        with Solver(name="m22") as solver:
            for clause in circuit.clauses:
                solver.add_clause(clause)
            assert not solver.solve()
    assert own_gates > 30 * 10
