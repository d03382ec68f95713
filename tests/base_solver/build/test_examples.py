"""The functions of examples.txt. A comment names the error of its line, and quotes from it."""

import re
from pathlib import Path

import pytest

from hacklab.solvers.build.own_base import can_compile
from tests.base_solver.build.units import DOOR, Failure, compiled, interpreted, outcome, write_unit

pytestmark = pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")

API = DOOR + Path(__file__).with_name("examples.txt").read_text()
OTHER = """
SCALE = 2


def len(items) -> int:
    return -1


def tally(n: int) -> int:
    return 100 * n


def scaled(n: int) -> int:
    return n * SCALE
"""


def examples(kind):
    return re.findall(rf"^def ({kind}_\w+)", API, re.MULTILINE)


@pytest.fixture(scope="module")
def modes(tmp_path_factory):
    source = write_unit(tmp_path_factory.mktemp("examples"), {"api": API, "other": OTHER})
    return compiled(source, checked=True), interpreted(source)


def assert_fails_as_commented(api, name):
    found = re.compile(r"  # (\w+):? ?(.*)").search(API, API.index(f"def {name}("))
    failure = outcome(api, name)
    assert isinstance(failure, Failure)
    assert (failure.kind.__name__, failure.lines[0]) == (
        found[1],
        API.count("\n", 0, found.end()) + 1,
    )
    assert found[2] in failure.message


@pytest.mark.parametrize("name", examples("same"))
def test_it_means_the_same_in_both_modes(modes, name):
    fast, slow = (outcome(api, name) for api in modes)
    assert not isinstance(slow, Failure)
    assert fast == slow


@pytest.mark.parametrize("name", examples("fails"))
def test_it_fails_at_its_line_in_both_modes(modes, name):
    for api in modes:
        assert_fails_as_commented(api, name)


@pytest.mark.parametrize("name", examples("detected"))
def test_the_checked_build_detects_each_remaining_difference(modes, name):
    assert_fails_as_commented(modes[0], name)


def test_coverage_includes_functions_that_are_left_to_the_interpreter(modes):
    outcome(modes[0], "same_generators_and_classes")
    lines = {
        API.split("\n")[line - 1].strip(): ran
        for (file, line), ran in modes[0].line_coverage().items()
        if "api" in file
    }
    assert (
        lines["yield from (item for item in items if item > 0)"] and lines["heapq.heapify(queue)"]
    )
    assert not lines["pass"]
