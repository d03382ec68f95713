"""Machines on which hacklab cannot run are told so in a sentence."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.conftest import ROOT


@pytest.mark.parametrize("module", ["hacklab", "hacklab.cli.minisat", "base_solver"])
def test_windows_is_pointed_to_wsl(module):
    script = (
        "import runpy, sys; sys.platform = 'win32'; sys.modules.update(fcntl=None, resource=None);"
        f"runpy.run_module({module!r}, run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n"), "WSL" in done.stderr) == (1, 1, True)


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("sys.version_info = (3, 9, 6)", "needs Python 3.11 or later"),
        ("sys.modules['venv'] = None; os.makedirs('.venv/bin', exist_ok=True)", "venv"),
    ],
)
def test_make_with_an_unfit_python_leaves_no_environment(tmp_path, fault, message):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "sitecustomize.py").write_text(f"import os, sys\n{fault}\n")
    env = {"PATH": os.environ["PATH"], "PYTHONPATH": str(tmp_path), "PYTHON": sys.executable}
    done = subprocess.run(["make"], cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode and message in done.stderr
    assert not (tmp_path / ".venv").exists()
