import os
import subprocess
import sys

import pytest

from hacklab.common import build_cache, folders
from hacklab.running import doctor
from hacklab.solvers.build.step import cached

HOLDER = """
import sys
from hacklab.common import build_cache, folders
build_cache.use(folders.cache("builds") / "old")
print(flush=True)
sys.stdin.read()
"""


@pytest.fixture(autouse=True)
def small_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HACKLAB_CACHE", str(tmp_path))
    monkeypatch.setenv(build_cache.LIMIT_VARIABLE, "3")


def fill(entry):
    entry.mkdir()
    (entry / "solver").write_bytes(os.urandom(900_000))


def old_entries(*names):
    for age, name in enumerate(names):
        fill(folders.cache("builds") / name)
        os.utime(folders.cache("builds") / name, (age, age))


def left():
    return {entry.name for entry in folders.cache("builds").iterdir() if entry.is_dir()}


def test_a_new_build_removes_the_entries_that_were_used_longest_ago():
    old_entries("a", "b", "c", "d")
    cached(folders.cache("builds") / "new", fill, None)
    assert left() == {"c", "d", "new"}
    assert doctor.cache().detail.startswith("3 MB in ")


def test_an_entry_stays_while_any_process_uses_it(monkeypatch):
    monkeypatch.setenv(build_cache.LIMIT_VARIABLE, "0")
    old_entries("old", "own", "unused")
    cached(folders.cache("builds") / "own", fill, None)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER], **pipes) as other:
        other.stdout.readline()
        build_cache.prune()
        assert left() == {"old", "own"}
    build_cache.prune()
    assert left() == {"own"}
