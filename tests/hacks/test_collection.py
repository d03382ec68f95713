import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from hacklab.common.errors import HackError, InputError
from hacklab.hacks.diff.writer import write_diff
from hacklab.hacks.header import Header
from hacklab.hacks.tree import read_tree
from tests.hacks.tiny import (
    BASE,
    ORDER,
    SEARCH,
    TREE,
    applied,
    changed,
    collection_at,
    edit,
    put_hack,
)

DECAY = changed("0.95", "0.8")
FIRST = changed("first = 100", "first = 50")
BOTH = changed("0.95", "0.8", FIRST)


def filed(hacks, name):
    return applied((hacks / f"{name}.patch").read_bytes())


def test_an_edit_in_the_work_tree_reaches_the_file(collection, hacks):
    work = collection.new("mine", header=Header(title="Mine"))
    assert read_tree(work) == TREE
    edit(work / SEARCH, "0.95", "0.8")
    (work / "base_solver/core/new.py").write_text("N = 1\n")
    (work / ORDER).unlink()
    patched = collection_at(collection.root).patched("mine")
    expected = {**DECAY, "base_solver/core/new.py": b"N = 1\n"}
    del expected[ORDER]
    assert patched.tree == filed(hacks, "mine") == expected
    assert (patched.header.title, patched.header.base) == ("Mine", BASE.id)
    assert patched.sizes == {SEARCH: 2, "base_solver/core/new.py": 3, ORDER: 48}


def test_what_editors_and_runs_leave_is_no_part_of_the_hack(collection):
    work = collection.new("mine")
    (work / SEARCH).write_bytes(DECAY[SEARCH].decode().replace("\n", "\r\n").encode("utf-8-sig"))
    for name in ("core/.search.py.swp", "core/search.py~", "built/core.so", "proof.out"):
        (work / "base_solver" / name).parent.mkdir(exist_ok=True)
        (work / "base_solver" / name).write_bytes(b"\0junk")
    assert collection.patched("mine").tree == DECAY
    assert "leaves out base_solver/proof.out" in collection.notices[0]


def test_a_changed_file_reaches_the_work_tree_and_the_old_one_is_kept(collection, hacks):
    put_hack(hacks, "mine", DECAY)
    work = collection.work_tree("mine")
    file = put_hack(hacks, "mine", FIRST)
    pulled = file.read_bytes()
    assert collection.patched("mine").tree == read_tree(work) == FIRST
    assert file.read_bytes() == pulled
    assert collection.patched("mine@1").tree == DECAY


def test_changes_to_both_are_merged_and_each_is_kept(collection, hacks):
    work = collection.new("mine")
    edit(work / SEARCH, "0.95", "0.8")
    put_hack(hacks, "mine", FIRST)
    assert collection.patched("mine").tree == read_tree(work) == filed(hacks, "mine") == BOTH
    assert [collection.patched(f"mine@{n}").tree for n in (1, 2)] == [DECAY, FIRST]
    assert "merged" in collection.notices[0]


def test_conflicting_changes_to_both_become_two_hacks(collection, hacks):
    work = collection.new("mine")
    edit(work / SEARCH, "0.95", "0.7")
    put_hack(hacks, "mine", DECAY)
    assert collection.patched("mine").tree == read_tree(work) == DECAY
    assert collection.patched("mine-mine").tree == changed("0.95", "0.7")
    assert len(collection.notices) == 1


def test_a_broken_file_leaves_the_work_tree_alone(collection, hacks):
    work = collection.new("mine")
    edit(work / SEARCH, "0.95", "0.8")
    good = (hacks / "mine.patch").read_bytes()
    (hacks / "mine.patch").write_text("<<<<<<< HEAD\n")
    with pytest.raises(HackError):
        collection.patched("mine")
    (hacks / "mine.patch").write_bytes(good)
    assert collection.patched("mine").tree == DECAY


@pytest.mark.parametrize("folder", ["", "base_solver"])
def test_removing_the_work_tree_leaves_the_hack(collection, hacks, folder):
    put_hack(hacks, "mine", DECAY)
    shutil.rmtree(collection.work_tree("mine") / folder)
    assert collection.patched("mine").tree == read_tree(collection.work_tree("mine")) == DECAY


def test_one_broken_hack_does_not_break_the_list(collection, hacks):
    put_hack(hacks, "good", DECAY, "title: Good\n")
    put_hack(hacks, "stale", FIRST, "title: Stale\n", base=changed("100", "7"))
    (hacks / "binary.patch").write_bytes(bytes(range(256)))
    (hacks / "folder.patch").mkdir()
    (hacks / "link.patch").symlink_to("nowhere")
    listed = {e.name: (e.header.title, e.size, bool(e.problem)) for e in collection.entries()}
    assert listed.pop("good") == ("Good", 2, False)
    assert listed.pop("stale") == ("Stale", None, True)
    assert set(listed.values()) == {("", None, True)}
    assert not (collection.root / ".hacklab").exists()


def test_editing_a_shipped_hack_makes_an_own_copy(tmp_path):
    shipped = put_hack(tmp_path / "shipped", "decay", DECAY, "title: Decay\n")
    before = shipped.read_bytes()
    collection = collection_at(tmp_path / "lab", shipped=shipped.parent)
    with pytest.raises(InputError, match="comes with hacklab"):
        collection.delete("decay")
    work = collection.work_tree("decay")
    assert collection.entry("decay").shipped
    edit(work / SEARCH, "first = 100", "first = 50")
    assert not collection.entry("decay").shipped
    assert filed(collection.root / "hacks", "decay") == BOTH
    collection.delete("decay")
    assert collection.patched("decay").tree == DECAY
    assert (os.listdir(shipped.parent), shipped.read_bytes()) == (["decay.patch"], before)  # noqa: PTH208


def test_in_the_checkout_the_shipped_hacks_are_the_labs_own(tmp_path):
    put_hack(tmp_path / "hacks", "decay", DECAY)
    collection = collection_at(tmp_path, shipped=tmp_path / "hacks")
    edit(collection.work_tree("decay") / SEARCH, "first = 100", "first = 50")
    assert not collection.entry("decay").shipped
    assert filed(tmp_path / "hacks", "decay") == BOTH


def test_revisions_follow_the_diff_and_not_the_prose(collection, hacks):
    put_hack(hacks, "mine", DECAY)
    assert collection.pin(collection.patched("mine")) == ("mine@1",)
    collection.describe("mine", Header(title="Better words"))
    assert collection.pin(collection.patched("mine")) == ("mine@1",)
    work = collection.work_tree("mine")
    edit(work / SEARCH, "first = 100", "first = 50")
    assert collection.revert("mine", 1) == 2
    assert collection.patched("mine").tree == read_tree(work) == DECAY
    assert collection.patched("mine").header.title == "Better words"
    assert collection.patched("mine@2").tree == BOTH
    with pytest.raises(InputError, match="newest is 2"):
        collection.patched("mine@3")


def test_rename_delete_and_restore_keep_edits_and_revisions(collection, hacks):
    put_hack(hacks, "old", DECAY)
    collection.pin(collection.patched("old"))
    edit(collection.work_tree("old") / SEARCH, "first = 100", "first = 50")
    collection.rename("old", "new")
    assert collection.names() == ["new"]
    collection.delete("new")
    assert (collection.names(), collection.deleted()) == ([], ["new"])
    assert collection.patched("new@1").tree == collection.patched("old@1").tree == DECAY
    with pytest.raises(InputError, match="hacklab restore new"):
        collection.patched("new")
    collection.restore("new")
    assert collection.patched("new").tree == read_tree(collection.work_tree("new")) == BOTH
    assert collection.deleted() == []


def test_a_hack_whose_file_vanished_is_restored_from_its_work_tree(collection, hacks):
    edit(collection.new("mine") / SEARCH, "0.95", "0.8")
    (hacks / "mine.patch").unlink()
    collection.restore("mine")
    assert collection.patched("mine").tree == DECAY


@pytest.mark.parametrize("name", ["", "../x", "a b", "a+b", "a@1", "base", "Taken", "-x", "x" * 99])
def test_a_name_that_cannot_be_spelt_or_is_taken_is_refused(collection, hacks, name):
    put_hack(hacks, "taken", DECAY)
    with pytest.raises(InputError):
        collection.new(name)
    assert collection.names() == ["taken"]


def test_an_import_is_saved_clean_and_overwrites_nothing(collection, hacks, tmp_path):
    file = tmp_path / "0001-Ada's hack.diff"
    text = write_diff(TREE, DECAY).decode().replace("a/base", "old/base").replace("\n", "\r\n")
    file.write_bytes(f"title: Ada's\r\n{text}".encode("utf-16"))
    assert [collection.import_file(file) for _ in range(2)] == ["Ada-s-hack", "Ada-s-hack-2"]
    assert (hacks / "Ada-s-hack.patch").read_bytes().endswith(write_diff(TREE, DECAY))
    assert collection.entry("Ada-s-hack").header == Header(title="Ada's", base=BASE.id)
    file.write_bytes(write_diff(FIRST, TREE))
    with pytest.raises(HackError):
        collection.import_file(file, "bad")
    assert "bad" not in collection.names()


def test_a_stack_has_both_changes_and_knows_its_own_lines(collection, hacks):
    put_hack(hacks, "a", DECAY, "title: A\noptions: {rfirst: 5}\n")
    put_hack(hacks, "b", FIRST, "title: B\noptions: {rfirst: 6}\n")
    with pytest.raises(HackError, match="both 5 and 6"):
        collection.patched("a+b")
    stack = collection.patched("a+b:rfirst=1e+2")
    assert (stack.tree, stack.own_lines) == (BOTH, {SEARCH: {7, 11}})
    assert replace(stack.header, base="") == Header("A + B", options={"rfirst": "1e+2"})
    assert stack.owns(f"/cache/build/{SEARCH}", 7)
    assert not stack.owns(SEARCH, 8)


def test_a_conflict_is_explained_and_resolved_in_a_new_hack(collection, hacks):
    put_hack(hacks, "a", BOTH)
    put_hack(hacks, "b", changed("0.95", "0.7"))
    with pytest.raises(HackError, match=r"(?s)0\.8.*0\.95.*0\.7.*new NAME --from a\+b") as conflict:
        collection.patched("a+b")
    assert (conflict.value.path, conflict.value.line) == (SEARCH, 7)
    file = collection.new("joined", "a+b") / SEARCH
    text = file.read_text()
    edit(file, text[text.index("<<<<<<<") : text.index(">>> b\n") + 6], "    return 0.75\n")
    assert collection.patched("joined").tree == changed("0.95", "0.75", FIRST)


def test_processes_that_share_a_lab_agree(collection):
    edit(collection.new("mine") / SEARCH, "0.95", "0.8")

    def pin(_):
        own = collection_at(collection.root)
        return own.pin(own.patched("mine")), own.notices

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(pin, range(8))) == [(("mine@1",), [])] * 8
