"""What only the real base can show: its option table, its builder, and its export."""

import os
import subprocess
import sys

import pytest

from hacklab.common.errors import HackError, InputError
from hacklab.common.words import Verdict
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.header import Header
from hacklab.solvers.build.own_base import can_compile
from hacklab.solvers.export.package import export
from hacklab.solvers.resolver import Resolver
from hacklab.verifiers.proof import ProofChecker
from tests.hacks.tiny import edit
from tests.solvers.runs import pigeons, run

OPTIONS = "base_solver/core/options.py"
ROW = "    rfirst: int"
needs_compiler = pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")


@pytest.fixture
def collection(tmp_path):
    return HackCollection(tmp_path / "lab")


def signature(said):
    (line,) = (line for line in said.splitlines() if line.startswith("c signature:"))
    return line


def test_options_have_one_spelling_and_reach_the_solver(collection, tmp_path):
    collection.new(
        "short", header=Header(options={"rfirst": "2", "Var_Decay": "0.90", "pre": "no"})
    )
    resolve = Resolver(collection).resolve
    short = resolve("short", interpreted=True)
    assert short.options == {"pre": "false", "rfirst": "2", "var-decay": "0.9"}
    assert short.id == resolve("base:var-decay=.9,rfirst=2:pre=off", interpreted=True).id
    longer = resolve("short:rfirst=900,var-decay=0.8", interpreted=True)
    assert longer.options == {"pre": "false", "rfirst": "900", "var-decay": "0.8"}
    assert "restarts=1 " in signature(run(longer, tmp_path, pigeons(4)).said)
    assert "restarts=1 " not in signature(run(short, tmp_path, pigeons(4)).said)


def test_options_are_checked_against_the_hacks_own_table(collection):
    file = collection.new("deep") / OPTIONS
    edit(file, ROW, f'    depth: int = option(3, "how deep", low=1)\n{ROW}')
    resolve = Resolver(collection).resolve
    assert resolve("deep:depth=5", build=False).options == {"depth": "5"}
    for spelling, message in [
        ("base:depth=5", "no option of base called 'depth'"),
        ("deep:dept=5", "Did you mean 'depth'"),
        ("deep:depth=0", "from 1"),
    ]:
        with pytest.raises(InputError, match=message):
            resolve(spelling, build=False)
    edit(file, "option(3,", "option(1 + 2,")
    with pytest.raises(HackError, match=r"option\(1 \+ 2,") as fault:
        resolve("deep:depth=5", build=False)
    assert fault.value.path.absolute() == file


@needs_compiler
def test_the_builders_error_is_at_the_students_own_line(collection):
    file = collection.new("typo") / OPTIONS
    file.write_text(file.read_text() + "\n\nLIMIT = no_such_name\n")
    with pytest.raises(HackError, match="LIMIT = no_such_name") as fault:
        Resolver(collection).resolve("typo")
    assert (fault.value.path.absolute(), fault.value.line) == (file, file.read_text().count("\n"))


@needs_compiler
def test_an_export_searches_like_its_hack_with_nothing_installed(collection, tmp_path):
    work = collection.new("mine", header=Header(options={"rfirst": "7", "pre": "false"}))
    (work / "base_solver/notes.py").write_text('"""Outside the core, whose build is shared."""\n')
    benched = run(Resolver(collection).resolve("mine"), tmp_path, pigeons(5))
    out = export(collection.patched("mine"), tmp_path / "my package", problems=[]).folder
    resolved = (Resolver(collection).resolve(name) for name in ("mine", str(out / "mine.diff")))
    assert next(resolved).id == next(resolved).id
    assert "Permission is hereby granted" in (out / "LICENSE").read_text()
    env = {"PATH": os.environ["PATH"], "PYTHON": sys.executable, "CXXFLAGS": "-O0"}
    subprocess.run([out / "build.sh"], env=env, check=True)
    command = [out / "run.sh", benched.instance, tmp_path / "out"]
    env = {"PATH": os.defpath, "PYTHONPROFILEIMPORTTIME": "1"}
    done = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, signature(done.stdout)) == (20, signature(benched.said))
    imported = {line.split()[-1].split(".")[0] for line in done.stderr.splitlines()}
    assert "base_solver" in imported
    assert imported.isdisjoint({"site", "hacklab", "cython", "Cython"})
    checked = ProofChecker().check(benched.instance, tmp_path / "out/proof.out")
    assert checked.verdict is Verdict.VERIFIED
