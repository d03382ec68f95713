"""`hacklab-minisat`, as a script that was written for `minisat` sees it."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.base_solver.formulas import as_dimacs, pigeonhole
from tests.conftest import ROOT

OURS = (sys.executable, "-m", "hacklab.cli.minisat")
SAT, UNSAT = "p cnf 2 2\n1 -2 0\n2 0\n", as_dimacs(pigeonhole(5))
CASES = [
    (["f.cnf", "result"], SAT, (10, "SATISFIABLE", "SAT\n1 2 0\n")),
    (["-verb=0", "-no-luby", "f.cnf", "result"], UNSAT, (20, "UNSATISFIABLE", "UNSAT\n")),
    (["-cpu-lim=2147483647", "-mem-lim=2147483647"], SAT, (10, "SATISFIABLE", None)),
    (["-verb=0", "f.cnf"], "p cnf 1 1\nx 0\n", (3, None, None)),
    (["-verb=0", "missing.cnf"], SAT, (1, None, None)),
    (["-no-such-flag", "f.cnf"], SAT, (1, None, None)),
]


def run(program, arguments, formula, folder, **variables):
    (folder / "f.cnf").write_text(formula)
    env = {**os.environ, "PYTHONPATH": str(ROOT), **variables}
    return subprocess.run(
        [*program, *arguments], cwd=folder, env=env, input=formula, capture_output=True, text=True
    )


@pytest.mark.parametrize("program", [OURS, ("minisat",)], ids=["ours", "minisat"])
@pytest.mark.parametrize(("arguments", "formula", "expected"), CASES)
def test_exit_code_last_line_and_result_file(program, arguments, formula, expected, tmp_path):
    if not shutil.which(program[0]):
        pytest.skip("needs minisat")
    done = run(program, arguments, formula, tmp_path)
    lines = [line for line in done.stdout.splitlines() if not line.startswith(("WARN", "ERROR"))]
    result = (tmp_path / "result").read_text() if "result" in arguments else None
    assert (done.returncode, lines[-1] if lines else None, result) == expected
    assert len(lines) <= 1 or "-verb=0" not in arguments


def test_a_variable_names_the_hack(tmp_path):
    (tmp_path / "lab/hacks").mkdir(parents=True)
    (tmp_path / "lab/hacks/mine.patch").write_text(
        "options: {rfirst: 7}\n\n--- a/base_solver/__init__.py\n+++ b/base_solver/__init__.py\n"
        "@@ -1,0 +2 @@\n+__import__('os').write(2, b'hacked')\n"
    )
    hack = {"HACKLAB_HACK": "mine", "HACKLAB_LAB": "lab"}
    hacked = run(OURS, ["-no-pre"], UNSAT, tmp_path, **hack)
    alike = run(OURS, ["-no-pre", "-rfirst=7"], UNSAT, tmp_path)
    assert (hacked.returncode, hacked.stderr) == (20, "hacked")
    restarts = [
        next(line.split()[2] for line in done.stdout.splitlines() if line.startswith("restarts"))
        for done in (hacked, alike)
    ]
    assert restarts[0] == restarts[1] and int(restarts[0]) > 10
    mistyped = run(OURS, [], SAT, tmp_path, **hack | {"HACKLAB_HACK": "mien"})
    assert (mistyped.returncode, "Did you mean 'mine'?" in mistyped.stderr) == (1, True)
