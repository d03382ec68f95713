import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from hacklab.common import native
from hacklab.common.errors import HackError, InputError
from hacklab.hacks.base import OtherBase
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.header import Header
from hacklab.hacks.tree import read_tree, write_tree
from hacklab.running.sandbox.supervisor import protection
from hacklab.solvers.export.package import export
from hacklab.solvers.export.scripts import other_run_script
from hacklab.solvers.resolver import Resolver
from tests.hacks.tiny import edit, tool
from tests.solvers.runs import SAT, pigeons, run

pytestmark = pytest.mark.skipif(not native.compiler(), reason="needs a C++ compiler")

SOURCE = Path(__file__).with_name("tiny_cpp")
OTHER = OtherBase(SOURCE, "${CXX:-c++} solver.cpp -o solver", "solver BENCHNAME PROOFFILE")


@pytest.fixture
def collection(tmp_path):
    collection = HackCollection(tmp_path / "lab", OTHER)
    work = collection.new("true-first", header=Header(title="True first", idea="Try true first."))
    edit(work / "policy.h", "= 0", "= 1")
    return collection


def test_a_hack_to_an_included_file_changes_the_solver(collection, tmp_path):
    resolve = Resolver(collection).resolve
    assert collection.names() == ["true-first"]
    assert "v -1 2 -3 -4 0" in run(resolve("base"), tmp_path).said
    assert "v -1 2 3 4 0" in run(resolve("true-first"), tmp_path).said
    assert "v -1 2 3 4 0" in run(resolve("base:phase=1"), tmp_path, proofs=False).said
    assert run(resolve("true-first"), tmp_path, pigeons(2)).proof.read_text().endswith("\n0\n")
    assert resolve("true-first").size == 1


def test_a_compiler_error_is_at_the_students_own_line(collection):
    file = collection.work_tree("true-first") / "policy.h"
    edit(file, "= 1", "= oops")
    with pytest.raises(HackError, match="FIRST_PHASE = oops;") as fault:
        Resolver(collection).resolve("true-first")
    assert (fault.value.path.absolute(), fault.value.line) == (file, 1)


def test_building_by_hand_changes_neither_the_base_nor_the_hack(collection, tmp_path):
    work = collection.work_tree("true-first")
    for folder in (shutil.copytree(SOURCE, tmp_path / "source"), work):
        (folder / "solver").write_bytes(b"\x7fELF\0")
    write_tree({"build/made.h": b"int made;\n", "depend.mk": b"x:\n"}, work)
    assert (
        HackCollection(collection.root, replace(OTHER, source=Path("../source"))).base.id
        == collection.base.id
    )
    assert collection.patched("true-first").sizes == {"policy.h": 1}


def test_a_build_cannot_write_outside_its_folder(tmp_path):
    if not (protection().landlock or protection().namespaces):
        pytest.skip("no sandbox here")
    other = replace(OTHER, build=f"echo x > {tmp_path}/escaped")
    with pytest.raises(HackError, match="does not build"):
        Resolver(HackCollection(tmp_path, other)).resolve("base")
    assert not (tmp_path / "escaped").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"source": Path("nowhere")}, "not a folder"),
        ({"source": Path()}, "holds the lab"),
        ({"run": "bin/solver BENCHNAME"}, "made no program DIR/bin/solver"),
    ],
)
def test_a_wrong_setting_is_explained(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        Resolver(HackCollection(tmp_path, replace(OTHER, **change))).resolve("base")


def test_an_export_builds_and_runs_anywhere(collection, tmp_path):
    out = tmp_path / "a $(folder) 'with' spaces"
    export(collection.patched("true-first"), out, problems=[], results="solved 3 / 4")
    assert "1  in all, which is below" in (out / "size.txt").read_text()
    assert "Try true first." in (out / "description.md").read_text()
    assert "solved 3 / 4" in (out / "description.md").read_text()
    copy = shutil.copytree(SOURCE, tmp_path / "copy")
    tool(copy, "git", "apply", str(out / "true-first.diff"))
    assert read_tree(copy) == read_tree(out / "src")
    tool(tmp_path, str(out / "build.sh"))
    (tmp_path / "a b.cnf").write_text(pigeons(2))
    tool(tmp_path, str(out / "run.sh"), "a b.cnf", "out dir", allowed=(20,))
    assert (tmp_path / "out dir/proof.out").read_text().endswith("\n0\n")
    with pytest.raises(InputError, match="in the way"):
        export(collection.patched("true-first"), out, problems=[])


def test_a_hack_that_fails_its_check_is_exported_only_by_force(collection, tmp_path):
    with pytest.raises(HackError, match=r"(?s)a wrong model.*--force"):
        export(collection.patched("true-first"), tmp_path / "out", problems=["a wrong model"])
    assert not (tmp_path / "out").exists()
    export(
        collection.patched("true-first"), tmp_path / "out", problems=["a wrong model"], force=True
    )
    assert "a wrong model" in (tmp_path / "out/description.md").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"s SATISFIABLE', '"debug\\ns SATISFIABLE', "prints 'debug'"),
        ('"), 20', '"), 0', "exit code 20"),
        ('printf("%d ", chosen', 'printf("%d ", -chosen', "wrong model"),
        ("argc > 2", "argc > 3", "no proof.out"),
    ],
)
def test_a_package_that_fails_its_trial_is_not_exported(collection, tmp_path, old, new, message):
    edit(collection.work_tree("true-first") / "solver.cpp", old, new)
    with pytest.raises(HackError, match=message):
        export(collection.patched("true-first"), tmp_path / "out", problems=[])
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(not shutil.which("minisat"), reason="needs minisat")
def test_run_sh_puts_minisats_output_in_competition_form(tmp_path):
    script = other_run_script(["minisat", "BENCHNAME", "TMPDIR/result"], "minisat")
    write_tree({"run.sh": script.encode(), "src/a.cnf": SAT.encode()}, tmp_path)
    done = subprocess.run(["./run.sh", "src/a.cnf", "out"], cwd=tmp_path, capture_output=True)
    answer = [line for line in done.stdout.splitlines() if not line.startswith(b"c ")]
    assert (done.returncode, answer) == (10, [b"s SATISFIABLE", b"v -1 2 0"])
