import sys
from threading import Event, Timer

import pytest

from hacklab.common.errors import Cancelled, HackError, InputError
from hacklab.hacks.base import Base
from hacklab.running.limits import Limits
from hacklab.solvers.build import step
from hacklab.solvers.build.own_base import can_compile
from hacklab.solvers.resolver import Resolver
from tests.hacks.tiny import BASE, SEARCH, TREE, changed, collection_at, edit, put_hack
from tests.solvers.runs import run

pytestmark = pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")


@pytest.fixture
def resolve(collection):
    return Resolver(collection).resolve


def extension(solver, name="core"):
    """The tiny base's builder writes something new each time that it runs."""
    return (solver.directory / f"base_solver/built/{name}.so").read_text()


def test_a_hack_runs_from_its_own_tree_and_writes_nothing(resolve, hacks, tmp_path):
    put_hack(hacks, "decay", changed("0.95", "0.8"))
    solver = resolve("decay")
    files = set(solver.directory.rglob("*"))
    assert run(solver, tmp_path).said == "c decay 0.8\n"
    assert run(resolve("base"), tmp_path).said == "c decay 0.95\n"
    assert (solver.size, solver.parts, solver.kind) == (2, ("decay@1",), "hack")
    assert set(solver.directory.rglob("*")) == files
    assert f"search.{sys.implementation.cache_tag}.pyc" in {file.name for file in files}


def test_builds_go_by_content(resolve, hacks):
    put_hack(hacks, "outside", changed("c decay", "c rate", path="base_solver/__main__.py"))
    put_hack(hacks, "included", changed("Cont", "Our cont", path="base_solver/native/__init__.py"))
    base, outside, included = map(resolve, ("base", "outside", "included"))
    assert extension(base) == extension(outside) != extension(included)
    assert len({base.id, outside.id, included.id, resolve("base", checked=True).id}) == 4
    assert extension(resolve("base", checked=True), "core_checked") != extension(base)


def test_the_id_ignores_prose_and_needs_no_build(resolve, hacks, own_cache):
    put_hack(hacks, "a", changed("0.95", "0.8"), "title: One\n")
    put_hack(hacks, "b", changed("0.95", "0.8"), "title: Another\nidea: Words.\n")
    unbuilt = resolve("a", build=False)
    assert not unbuilt.directory.exists()
    assert unbuilt.id == resolve("b").id


def test_a_hack_has_no_say_in_its_build(resolve, hacks):
    put_hack(hacks, "sly", {**TREE, "base_solver/build/__main__.py": b"raise SystemExit(1)\n"})
    assert extension(resolve("sly"))


@pytest.mark.parametrize(
    ("line", "cause"), [("first = UNKNOWN_NAME", "not defined"), ("first = (", "never closed")]
)
def test_a_build_error_is_at_the_students_own_line(collection, resolve, line, cause):
    file = collection.new("mine") / SEARCH
    edit(file, "first = 100", line)
    with pytest.raises(HackError, match=cause) as fault:
        resolve("mine")
    assert (fault.value.path.absolute(), fault.value.line) == (file, 11)
    assert f"    {line}" in fault.value.cause
    assert collection.revisions("mine") == []


def test_a_hack_that_merges_forward_but_does_not_build_can_use_its_own_base(collection):
    edit(collection.new("mine") / SEARCH, "0.95", "0.8")
    before = Resolver(collection).resolve("mine")
    later = Resolver(collection_at(collection.root, Base(changed("100", "UNKNOWN_NAME"))))
    with pytest.raises(HackError, match=rf"(?s)base's own.*mine\+base@{BASE.id}"):
        later.resolve("mine")
    assert later.resolve(f"mine+base@{BASE.id}").id == before.id


def test_conflict_markers_are_pointed_out(collection, resolve, hacks):
    put_hack(hacks, "a", changed("0.95", "0.8"))
    put_hack(hacks, "b", changed("0.95", "0.7"))
    collection.new("joined", "a+b")
    with pytest.raises(HackError, match="line 7: joined has a conflict"):
        resolve("joined")


def test_a_cancelled_or_endless_build_leaves_no_entry(resolve, hacks, own_cache, monkeypatch):
    put_hack(hacks, "slow", changed("100", "100  # ENDLESS_BUILD"))
    cancel = Event()
    Timer(0.5, cancel.set).start()
    with pytest.raises(Cancelled):
        resolve("slow", cancel=cancel)
    monkeypatch.setattr(step, "BUILD_LIMITS", Limits.by_wall(0.5, 1000))
    with pytest.raises(HackError, match="was stopped"):
        resolve("slow")
    left = [*(own_cache / "builds").iterdir(), *(own_cache / "units").iterdir()]
    assert not [path for path in left if path.is_dir()]


def test_without_a_compiler_the_base_is_interpreted(resolve, monkeypatch):
    compiled = resolve("base")
    monkeypatch.setenv("CXX", "no-such-compiler")
    solver = resolve("base")
    assert (solver.compiled, "-interpreted" in solver.command) == (False, True)
    assert solver.id != compiled.id


def test_a_folder_of_hand_ins_expands_to_its_hacks(collection, resolve, tmp_path):
    ada = put_hack(tmp_path / "class/ada+bo: late", "hack", changed("0.95", "0.8"))
    cy = put_hack(tmp_path / "class/cy", "hack", changed("100", "50"))
    put_hack(tmp_path / "class/__MACOSX", "._hack", TREE)
    names = Resolver(collection).expand(["base", str(tmp_path / "class")])
    assert names == ["base", str(ada), str(cy)]
    assert [resolve(name, build=False).size for name in names] == [None, 2, 2]
    (tmp_path / "none").mkdir()
    with pytest.raises(InputError, match="no hack files"):
        Resolver(collection).expand([str(tmp_path / "none")])


@pytest.mark.parametrize(
    ("spelling", "message"),
    [
        ("decya", "Did you mean 'decay'"),
        ("decay+", "names no solver"),
        ("", "names no solver"),
        ("decay:rfirst", "not NAME=VALUE"),
        ("decay+cadical", "cannot be stacked"),
        ("decay@0", "no revision 0"),
        ("gone.patch", "gone.patch"),
        ("base@0", "no earlier base"),
        ("pysat:cadical196", "Did you mean 'cadical195'"),
        ("x" * 5000, "no solver"),
        ("x" * 5000 + "@1", "no hack"),
    ],
    ids=lambda text: text[:12],
)
def test_a_bad_spelling_is_explained(resolve, hacks, spelling, message):
    put_hack(hacks, "decay", changed("0.95", "0.8"))
    with pytest.raises(InputError, match=message):
        resolve(spelling)
