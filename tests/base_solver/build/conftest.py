import os

import pytest

from base_solver.build.identity import OBJECTS


@pytest.fixture(scope="module", autouse=True)
def objects_of_the_base():
    """The support code takes longest to compile, and the base's own builds have left theirs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(OBJECTS, os.environ["BASE_SOLVER_CACHE"])
        yield
