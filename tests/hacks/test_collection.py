import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from hacklab.common.errors import HackError, InputError
from hacklab.solvers.diff_writer import write_diff
from hacklab.solvers.header import Header
from hacklab.solvers.tree import read_tree
from tests.solvers.tiny import (
    BASE,
    ORDER,
    SEARCH,
    TREE,
    applied,
    changed,
    edit,
    put_hack,
    shelf_at,
)

DECAY = changed("0.95", "0.8")
FIRST = changed("first = 100", "first = 50")
BOTH = changed("0.95", "0.8", FIRST)


def filed(hacks, name):
    return applied((hacks / f"{name}.patch").read_bytes())


def test_an_edit_in_the_work_tree_reaches_the_file(shelf, hacks):
    work = shelf.new("mine", header=Header(title="Mine"))
    assert read_tree(work) == TREE
    edit(work / SEARCH, "0.95", "0.8")
    (work / "base_solver/core/new.py").write_text("N = 1\n")
    (work / ORDER).unlink()
    patched = shelf_at(shelf.root).patched("mine")
    expected = {**DECAY, "base_solver/core/new.py": b"N = 1\n"}
    del expected[ORDER]
    assert patched.tree == filed(hacks, "mine") == expected
    assert (patched.header.title, patched.header.base) == ("Mine", BASE.id)
    assert patched.sizes == {SEARCH: 2, "base_solver/core/new.py": 3, ORDER: 48}


def test_what_editors_and_runs_leave_is_no_part_of_the_hack(shelf):
    work = shelf.new("mine")
    (work / SEARCH).write_bytes(DECAY[SEARCH].decode().replace("\n", "\r\n").encode("utf-8-sig"))
    for name in ("core/.search.py.swp", "core/search.py~", "built/core.so", "proof.out"):
        (work / "base_solver" / name).parent.mkdir(exist_ok=True)
        (work / "base_solver" / name).write_bytes(b"\0junk")
    assert shelf.patched("mine").tree == DECAY
    assert "leaves out base_solver/proof.out" in shelf.notices[0]


def test_a_changed_file_reaches_the_work_tree_and_the_old_one_is_kept(shelf, hacks):
    put_hack(hacks, "mine", DECAY)
    work = shelf.work_tree("mine")
    file = put_hack(hacks, "mine", FIRST)
    pulled = file.read_bytes()
    assert shelf.patched("mine").tree == read_tree(work) == FIRST
    assert file.read_bytes() == pulled
    assert shelf.patched("mine@1").tree == DECAY


def test_changes_to_both_are_merged_and_each_is_kept(shelf, hacks):
    work = shelf.new("mine")
    edit(work / SEARCH, "0.95", "0.8")
    put_hack(hacks, "mine", FIRST)
    assert shelf.patched("mine").tree == read_tree(work) == filed(hacks, "mine") == BOTH
    assert [shelf.patched(f"mine@{n}").tree for n in (1, 2)] == [DECAY, FIRST]
    assert "merged" in shelf.notices[0]


def test_conflicting_changes_to_both_become_two_hacks(shelf, hacks):
    work = shelf.new("mine")
    edit(work / SEARCH, "0.95", "0.7")
    put_hack(hacks, "mine", DECAY)
    assert shelf.patched("mine").tree == read_tree(work) == DECAY
    assert shelf.patched("mine-mine").tree == changed("0.95", "0.7")
    assert len(shelf.notices) == 1


def test_a_broken_file_leaves_the_work_tree_alone(shelf, hacks):
    work = shelf.new("mine")
    edit(work / SEARCH, "0.95", "0.8")
    good = (hacks / "mine.patch").read_bytes()
    (hacks / "mine.patch").write_text("<<<<<<< HEAD\n")
    with pytest.raises(HackError):
        shelf.patched("mine")
    (hacks / "mine.patch").write_bytes(good)
    assert shelf.patched("mine").tree == DECAY


@pytest.mark.parametrize("folder", ["", "base_solver"])
def test_removing_the_work_tree_leaves_the_hack(shelf, hacks, folder):
    put_hack(hacks, "mine", DECAY)
    shutil.rmtree(shelf.work_tree("mine") / folder)
    assert shelf.patched("mine").tree == read_tree(shelf.work_tree("mine")) == DECAY


def test_one_broken_hack_does_not_break_the_list(shelf, hacks):
    put_hack(hacks, "good", DECAY, "title: Good\n")
    put_hack(hacks, "stale", FIRST, "title: Stale\n", base=changed("100", "7"))
    (hacks / "binary.patch").write_bytes(bytes(range(256)))
    (hacks / "folder.patch").mkdir()
    (hacks / "link.patch").symlink_to("nowhere")
    listed = {e.name: (e.header.title, e.size, bool(e.problem)) for e in shelf.entries()}
    assert listed.pop("good") == ("Good", 2, False)
    assert listed.pop("stale") == ("Stale", None, True)
    assert set(listed.values()) == {("", None, True)}
    assert not (shelf.root / ".hacklab").exists()


def test_editing_a_shipped_hack_makes_an_own_copy(tmp_path):
    shipped = put_hack(tmp_path / "shipped", "decay", DECAY, "title: Decay\n")
    before = shipped.read_bytes()
    shelf = shelf_at(tmp_path / "lab", shipped=shipped.parent)
    with pytest.raises(InputError, match="comes with hacklab"):
        shelf.delete("decay")
    work = shelf.work_tree("decay")
    assert shelf.entry("decay").shipped
    edit(work / SEARCH, "first = 100", "first = 50")
    assert not shelf.entry("decay").shipped
    assert filed(shelf.root / "hacks", "decay") == BOTH
    shelf.delete("decay")
    assert shelf.patched("decay").tree == DECAY
    assert (os.listdir(shipped.parent), shipped.read_bytes()) == (["decay.patch"], before)  # noqa: PTH208


def test_in_the_checkout_the_shipped_hacks_are_the_labs_own(tmp_path):
    put_hack(tmp_path / "hacks", "decay", DECAY)
    shelf = shelf_at(tmp_path, shipped=tmp_path / "hacks")
    edit(shelf.work_tree("decay") / SEARCH, "first = 100", "first = 50")
    assert not shelf.entry("decay").shipped
    assert filed(tmp_path / "hacks", "decay") == BOTH


def test_revisions_follow_the_diff_and_not_the_prose(shelf, hacks):
    put_hack(hacks, "mine", DECAY)
    assert shelf.pin(shelf.patched("mine")) == ("mine@1",)
    shelf.describe("mine", Header(title="Better words"))
    assert shelf.pin(shelf.patched("mine")) == ("mine@1",)
    work = shelf.work_tree("mine")
    edit(work / SEARCH, "first = 100", "first = 50")
    assert shelf.revert("mine", 1) == 2
    assert shelf.patched("mine").tree == read_tree(work) == DECAY
    assert shelf.patched("mine").header.title == "Better words"
    assert shelf.patched("mine@2").tree == BOTH
    with pytest.raises(InputError, match="newest is 2"):
        shelf.patched("mine@3")


def test_rename_delete_and_restore_keep_edits_and_revisions(shelf, hacks):
    put_hack(hacks, "old", DECAY)
    shelf.pin(shelf.patched("old"))
    edit(shelf.work_tree("old") / SEARCH, "first = 100", "first = 50")
    shelf.rename("old", "new")
    assert shelf.names() == ["new"]
    shelf.delete("new")
    assert (shelf.names(), shelf.deleted()) == ([], ["new"])
    assert shelf.patched("new@1").tree == shelf.patched("old@1").tree == DECAY
    with pytest.raises(InputError, match="hacklab restore new"):
        shelf.patched("new")
    shelf.restore("new")
    assert shelf.patched("new").tree == read_tree(shelf.work_tree("new")) == BOTH
    assert shelf.deleted() == []


def test_a_hack_whose_file_vanished_is_restored_from_its_work_tree(shelf, hacks):
    edit(shelf.new("mine") / SEARCH, "0.95", "0.8")
    (hacks / "mine.patch").unlink()
    shelf.restore("mine")
    assert shelf.patched("mine").tree == DECAY


@pytest.mark.parametrize("name", ["", "../x", "a b", "a+b", "a@1", "base", "Taken", "-x", "x" * 99])
def test_a_name_that_cannot_be_spelt_or_is_taken_is_refused(shelf, hacks, name):
    put_hack(hacks, "taken", DECAY)
    with pytest.raises(InputError):
        shelf.new(name)
    assert shelf.names() == ["taken"]


def test_an_import_is_saved_clean_and_overwrites_nothing(shelf, hacks, tmp_path):
    file = tmp_path / "0001-Ada's hack.diff"
    text = write_diff(TREE, DECAY).decode().replace("a/base", "old/base").replace("\n", "\r\n")
    file.write_bytes(f"title: Ada's\r\n{text}".encode("utf-16"))
    assert [shelf.import_file(file) for _ in range(2)] == ["Ada-s-hack", "Ada-s-hack-2"]
    assert (hacks / "Ada-s-hack.patch").read_bytes().endswith(write_diff(TREE, DECAY))
    assert shelf.entry("Ada-s-hack").header == Header(title="Ada's", base=BASE.id)
    file.write_bytes(write_diff(FIRST, TREE))
    with pytest.raises(HackError):
        shelf.import_file(file, "bad")
    assert "bad" not in shelf.names()


def test_a_stack_has_both_changes_and_knows_its_own_lines(shelf, hacks):
    put_hack(hacks, "a", DECAY, "title: A\noptions: {rfirst: 5}\n")
    put_hack(hacks, "b", FIRST, "title: B\noptions: {rfirst: 6}\n")
    with pytest.raises(HackError, match="both 5 and 6"):
        shelf.patched("a+b")
    stack = shelf.patched("a+b:rfirst=1e+2")
    assert (stack.tree, stack.own_lines) == (BOTH, {SEARCH: {7, 11}})
    assert replace(stack.header, base="") == Header("A + B", options={"rfirst": "1e+2"})
    assert stack.owns(f"/cache/build/{SEARCH}", 7)
    assert not stack.owns(SEARCH, 8)


def test_a_conflict_is_explained_and_resolved_in_a_new_hack(shelf, hacks):
    put_hack(hacks, "a", BOTH)
    put_hack(hacks, "b", changed("0.95", "0.7"))
    with pytest.raises(HackError, match=r"(?s)0\.8.*0\.95.*0\.7.*new NAME --from a\+b") as conflict:
        shelf.patched("a+b")
    assert (conflict.value.path, conflict.value.line) == (SEARCH, 7)
    file = shelf.new("joined", "a+b") / SEARCH
    text = file.read_text()
    edit(file, text[text.index("<<<<<<<") : text.index(">>> b\n") + 6], "    return 0.75\n")
    assert shelf.patched("joined").tree == changed("0.95", "0.75", FIRST)


def test_shelves_that_share_a_lab_agree(shelf):
    edit(shelf.new("mine") / SEARCH, "0.95", "0.8")

    def pin(_):
        own = shelf_at(shelf.root)
        return own.pin(own.patched("mine")), own.notices

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(pin, range(8))) == [(("mine@1",), [])] * 8


def test_no_git_setting_matters_or_is_touched(shelf, hacks, tmp_path, monkeypatch):
    settings = "[core]\nautocrlf=true\n[diff]\nnoprefix=true\nexternal=false\n[color]\nui=always\n"
    (tmp_path / ".gitconfig").write_text(settings)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", "")
    edit(shelf.new("mine") / SEARCH, "0.95", "0.8")
    shelf.pin(shelf.patched("mine"))
    assert (hacks / "mine.patch").read_bytes().endswith(write_diff(TREE, DECAY))
    assert (tmp_path / ".gitconfig").read_text() == settings
    assert not list(tmp_path.rglob(".git"))
