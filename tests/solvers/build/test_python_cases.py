"""Hacks in ordinary Python that release 0.1.0 built wrongly, through the real command."""

import subprocess
import sys
from pathlib import Path

import pytest

from hacklab.solvers.build.own_base import can_compile
from tests.base_solver.formulas import ROOT, as_dimacs, pigeonhole

pytestmark = pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")

CASES = ROOT / "tests" / "cases" / "hacks"
MODES = ([], ["--interpreted"])


def solve(folder, hack, flags, clauses):
    (folder / "formula.cnf").write_text(as_dimacs(clauses))
    command = [Path(sys.executable).with_name("hacklab"), "solve", "formula.cnf", "--hack", hack]
    return subprocess.run([*command, *flags], cwd=folder, capture_output=True, text=True)


def signature(done):
    assert done.returncode == 20, done.stdout + done.stderr
    return next(line for line in done.stdout.splitlines() if line.startswith("c signature"))


def test_each_makes_the_same_search_in_both_modes(tmp_path):
    """They are stacked, so that one build serves all. A product of variables must pass 2**31."""
    names = ("dict-key-minus-one", "narrow-product", "local-named-length", "import-random")
    for name in names:
        (tmp_path / "hacks").mkdir(exist_ok=True)
        (tmp_path / "hacks" / f"{name}.patch").write_bytes((CASES / f"{name}.patch").read_bytes())
    clauses = [*pigeonhole(5), [50_000]]
    runs = [solve(tmp_path, "+".join(names), ["--no-pre", *mode], clauses) for mode in MODES]
    assert signature(runs[0]) == signature(runs[1])


@pytest.mark.parametrize("mode", MODES)
def test_a_fraction_in_an_int_field_is_an_error_at_its_line(tmp_path, mode):
    done = solve(tmp_path, CASES / "float-into-int-field.patch", mode, pigeonhole(5))
    assert done.returncode not in (0, 10, 20)
    assert "s.mean = sum(levels) / len(levels)" in done.stderr
    assert "State.mean is declared as a whole number" in done.stderr
    assert "Declare it `float`" in done.stderr
