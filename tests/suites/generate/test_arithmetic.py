from itertools import product

import pytest
from pysat.solvers import Solver

from hacklab.suites.generate import arithmetic
from hacklab.suites.generate.circuit import Circuit
from hacklab.suites.generate.formula import FALSE, TRUE

OPERATIONS = {
    "add": (arithmetic.add, lambda x, y: (x + y) % 16),
    "prefix_add": (arithmetic.prefix_add, lambda x, y: (x + y) % 16),
    "subtract": (arithmetic.subtract, lambda x, y: (x - y) % 16),
    "multiply": (lambda c, a, b: arithmetic.multiply(c, a, b, 8), lambda x, y: x * y),
    "less": (lambda c, a, b: [arithmetic.less(c, a, b)], lambda x, y: x < y),
    "equal": (lambda c, a, b: [c.equal(a, b)], lambda x, y: x == y),
    "select": (lambda c, a, b: c.select(a[:2], [[x] for x in b]), lambda x, y: y >> x % 4 & 1),
}


@pytest.mark.parametrize("name", OPERATIONS)
def test_the_clauses_force_the_right_result(name):
    build, expected = OPERATIONS[name]
    circuit = Circuit()
    a, b = circuit.news(4), circuit.news(4)
    result = build(circuit, a, b)
    with Solver(name="m22", bootstrap_with=circuit.clauses) as solver:
        for x, y in product(range(16), repeat=2):
            inputs = [v if (x | y << 4) >> n & 1 else -v for n, v in enumerate(a + b)]
            assert solver.solve(inputs)
            for place, bit in enumerate(result):
                wrong = -bit if expected(x, y) >> place & 1 else bit
                assert wrong != TRUE
                assert wrong == FALSE or not solver.solve([*inputs, wrong])
