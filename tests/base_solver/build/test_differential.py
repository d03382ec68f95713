"""Random functions give the same results compiled and interpreted, or fail at a line.

HACKLAB_DIFFERENTIAL=30 makes thirty times as many, and half of the builds normal ones.
"""

import os

import pytest

from hacklab.solvers.build.own_base import can_compile
from tests.base_solver.build import programs
from tests.base_solver.build.units import DOOR, Failure, compiled, interpreted, outcome, write_unit

pytestmark = pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")

FUNCTIONS_IN_A_BUILD = 40
ARGUMENTS = [(a, b, x) for a in (-3, 0, 2, 5) for b in (-2, 1, 3) for x in (-1.5, 0.0, 0.3, 2.0)]


@pytest.mark.parametrize("batch", range(int(os.environ.get("HACKLAB_DIFFERENTIAL", "1"))))
def test_random_functions_mean_the_same(tmp_path, batch):
    first = batch * FUNCTIONS_IN_A_BUILD
    functions = programs.functions(range(first, first + FUNCTIONS_IN_A_BUILD))
    api = DOOR + programs.PRELUDE + "".join(functions.values())
    source = write_unit(tmp_path, {"api": api, "other": programs.OTHER})
    fast, slow = compiled(source, checked=batch % 2 == 0), interpreted(source)
    returned = 0
    for name, text in functions.items():
        for arguments in ARGUMENTS:
            got, expected = outcome(fast, name, *arguments), outcome(slow, name, *arguments)
            if isinstance(got, Failure):
                assert got.lines, f"{got} has no line in\n{text}"
                if got.kind is OverflowError and "64 bits" in got.message:
                    continue
            assert got == expected, f"with {arguments} in\n{text}"
            returned += not isinstance(got, Failure)
    assert returned > len(functions) * len(ARGUMENTS) / 3
