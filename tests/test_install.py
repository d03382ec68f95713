"""hacklab as users get it: installed elsewhere, and started in an empty folder."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parent.parent
PARTS = ("hacklab", "base_solver", "hacks", "benchmarks")
FILES = ("pyproject.toml", "README.md", "LICENSE", ".gitignore", ".gitattributes")
OFFLINE = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")
GIT_ALONE = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
FIRST_SCREEN = """
import runpy, sys
runpy.run_path(sys.argv[1])["drive"](None, lambda student: student.sees("LBD clause deletion"))
"""


def run(*words, cwd=None, **env):
    inherited = {name: text for name, text in os.environ.items() if not name.startswith("GIT_")}
    done = subprocess.run(
        words, cwd=cwd, env=inherited | GIT_ALONE | env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The checkout as it is now, committed or not."""
    copy = tmp_path_factory.mktemp("repository")
    for part in PARTS:
        shutil.copytree(CHECKOUT / part, copy / part, ignore=shutil.ignore_patterns("__pycache__"))
    for file in FILES:
        shutil.copy(CHECKOUT / file, copy)
    run("git", "init", "--quiet", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run("git", "-c", "user.name=t", "-c", "user.email=t@example.org", "commit", "-m", "t", cwd=copy)
    return copy


def from_a_wheel(repository, folder):
    """Built from the sdist, so that what either leaves out is missed."""
    run(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", folder, cwd=repository)
    (sdist,) = folder.glob("hacklab-*.tar.gz")
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", folder, sdist)
    return next(folder.glob("hacklab-*.whl"))


def from_a_git_url(repository, _folder):
    return f"git+{repository.as_uri()}"


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


@pytest.mark.parametrize("source", [from_a_wheel, from_a_git_url])
def test_an_installed_hacklab_benches_and_opens_the_tui(repository, tmp_path, source):
    site, lab = tmp_path / "site-packages", tmp_path / "mon café"
    package = source(repository, tmp_path)
    run(sys.executable, "-m", "pip", "install", *OFFLINE, "--target", site, package)
    installed = files_in(site)
    for name in run("git", "ls-files", *PARTS, cwd=repository).splitlines():
        assert site / name in installed or site / "hacklab" / "shipped" / name in installed
    lab.mkdir()

    def hacklab(*words):
        program = (sys.executable, site / "bin" / "hacklab")
        return json.loads(run(*program, *words, "--json", cwd=lab, PYTHONPATH=str(site)))

    (lbd,) = (hack for hack in hacklab("list") if hack["name"] == "lbd")
    assert Path(lbd["path"]).is_relative_to(site)
    result = hacklab("bench", "lbd", "--suite", "smoke", "--scrambles", "0")
    assert {run["solver"] for run in result["runs"]} == {"base", "lbd"}
    assert {run["verdict"] for run in result["runs"]} == {"verified"}
    first_screen = (sys.executable, "-B", "-c", FIRST_SCREEN, CHECKOUT / "tests/tui/driving.py")
    run(*first_screen, cwd=lab, PYTHONPATH=str(site), XDG_CONFIG_HOME=str(tmp_path / "config"))
    assert files_in(site) == installed
    assert [path.name for path in lab.iterdir()] == [".hacklab"]
