"""A work tree as a student sees it with git."""

import os
import shutil
import subprocess
import sys

import pytest

from hacklab.common.errors import HacklabError
from hacklab.hacks.base import Base
from hacklab.hacks.diff.writer import write_diff
from hacklab.hacks.header import Header
from tests.hacks.tiny import SEARCH, TREE, applied, changed, collection_at, edit, git, put_hack

DECAY = changed("0.95", "0.8")
BOTH = changed("100", "50", DECAY)


def run(collection, name="mine"):
    return collection.pin(collection.patched(name))


def subjects(work):
    return git(work, "log", "--format=%s", "--no-merges").splitlines()


def test_git_shows_the_hack_its_revisions_and_what_has_changed_since(collection):
    work = collection.new("mine", header=Header(title="Mine", author="Ada <ada@example.invalid>"))
    assert git(work, "status", "--short") == ""
    edit(work / SEARCH, "0.95", "0.8")
    run(collection)
    edit(work / SEARCH, "100", "50")
    run(collection)
    assert subjects(work)[:-1] == ["Revision 2: Mine", "Revision 1: Mine"]
    log = git(work, "log", "-p").splitlines()
    assert [line for line in log if line.startswith("+ ")] == ["+    first = 50", "+    return 0.8"]
    assert git(work, "log", "-1", "--format=%an") == "Ada\n"
    assert git(work, "status", "--short") == ""

    (work / "base_solver/core/new.py").write_text("N = 1\n")
    edit(work / SEARCH, "keep = 0.5", "keep = 0.4")
    patched = collection.patched("mine")
    assert git(work, "status", "--short") == f"A  base_solver/core/new.py\n M {SEARCH}\n"
    assert applied(git(work, "diff", "base").encode()) == patched.tree


def test_a_students_commits_branches_and_stashes_outlive_everything(collection, tmp_path):
    work = collection.new("mine")
    edit(work / SEARCH, "0.95", "0.8")
    (work / "notes.md").write_text("Try 0.8\n")
    git(work, "add", ".")
    git(work, "commit", "-m", "My commit")
    run(collection)
    git(work, "switch", "-c", "side")
    edit(work / SEARCH, "100", "50")
    git(work, "commit", "-am", "On the side")
    side = git(work, "rev-parse", "side")
    assert run(collection) == ("mine@2",)
    git(work, "switch", "hack")
    edit(work / SEARCH, "growth = 2", "growth = 9")
    git(work, "stash")
    git(work, "clean", "-fdx")
    git(work, "gc", "--prune=now")

    collection.rename("mine", "v1.lock")
    collection.delete("v1.lock")
    collection.restore("v1.lock")
    moved = collection_at(collection.root.rename(tmp_path / "moved"))
    work = moved.work_tree("v1.lock")
    assert (moved.patched("v1.lock").tree, moved.patched("v1.lock@2").tree) == (DECAY, BOTH)
    assert {"My commit", "Revision 1", "Revision 2"} < set(subjects(work))
    assert (git(work, "rev-parse", "side"), git(work, "ls-files", "*.md")) == (side, "notes.md\n")
    assert "growth = 9" in git(work, "stash", "show", "-p")
    assert collection.notices == moved.notices == []


def test_the_tag_follows_a_changed_base(collection):
    work = collection.new("mine")
    edit(work / SEARCH, "100", "50")
    run(collection)
    later = collection_at(collection.root, Base(DECAY))
    assert later.patched("mine").tree == later.patched("mine@1").tree == BOTH
    assert applied(git(work, "diff", "base").encode(), DECAY) == BOTH
    assert git(work, "status", "--short") == ""
    assert "Revision 1" in subjects(work)


def test_a_damaged_checkout_stops_nothing_and_a_removed_one_comes_back(collection):
    work = collection.new("mine")
    edit(work / SEARCH, "0.95", "0.8")
    (work / ".git/index.lock").touch()
    assert run(collection) == ("mine@1",)
    assert "index.lock" in collection.notices[0]
    shutil.rmtree(work / ".git")
    git(collection.root / ".hacklab/repository", "gc")
    assert run(collection) == ("mine@1",)
    assert subjects(work)[0] == "Revision 1"


def test_the_users_configuration_variables_and_hooks_have_no_effect(collection, hacks, tmp_path):
    git(tmp_path, "init")  # The lab lies in the user's own repository.
    work = collection.new("mine")
    hook = f"#!/bin/sh\ntouch {tmp_path}/ran\nexit 1\n"
    for name in ("reference-transaction", "post-index-change"):
        (work / ".git/hooks").mkdir(exist_ok=True)
        (work / ".git/hooks" / name).write_text(hook)
        (work / ".git/hooks" / name).chmod(0o755)
    (tmp_path / ".gitconfig").write_text("[core]\nautocrlf=true\n[broken")
    edit(work / SEARCH, "0.95", "0.8")
    elsewhere = ("DIR", "WORK_TREE", "INDEX_FILE", "OBJECT_DIRECTORY", "PYTHON_GIT_EXECUTABLE")
    variables = {f"GIT_{name}": str(tmp_path / "elsewhere") for name in elsewhere}
    script = (
        "from pathlib import Path; from tests.hacks.tiny import collection_at;"
        f"lab = collection_at(Path({str(collection.root)!r}));"
        "print(*lab.pin(lab.patched('mine')), len(lab.revisions('mine')), *lab.notices)"
    )
    env = {**os.environ, **variables, "HOME": str(tmp_path), "GIT_AUTHOR_DATE": "nonsense"}
    assert subprocess.check_output([sys.executable, "-c", script], env=env) == b"mine@1 1\n"
    assert (hacks / "mine.patch").read_bytes().endswith(write_diff(TREE, DECAY))
    assert subjects(work)[0] == "Revision 1"
    assert not (tmp_path / "ran").exists() and not (tmp_path / "elsewhere").exists()
    status = git(tmp_path, "status", "--short", "--untracked-files")
    assert (status, git(tmp_path, "for-each-ref")) == (
        "?? .gitconfig\n?? lab/hacks/mine.patch\n",
        "",
    )


def test_lists_and_known_revisions_start_no_git(collection, monkeypatch):
    edit(collection.new("mine") / SEARCH, "0.95", "0.8")
    run(collection)
    collection.new("gone")
    collection.delete("gone")
    monkeypatch.setattr("hacklab.hacks.storage.git.opened", None)
    later = collection_at(collection.root)
    assert ([entry.size for entry in later.entries()], later.deleted()) == ([2], ["gone"])
    assert run(later) == ("mine@1",)


def test_without_git_only_history_is_refused(collection, hacks, monkeypatch):
    edit(collection.new("mine") / SEARCH, "0.95", "0.8")
    put_hack(hacks, "other", BOTH)
    monkeypatch.setenv("PATH", "")
    lab = collection_at(collection.root)
    assert (lab.patched("mine").tree, run(lab)) == (DECAY, ("mine",))
    assert "install git" in lab.notices[0]
    assert lab.import_file(hacks / "other.patch") == "other-2"
    refused = (lab.new, "new"), (lab.work_tree, "other"), (lab.delete, "mine")
    for action, name in (*refused, (lab.revisions, "mine"), (lab.patched, "mine@1")):
        with pytest.raises(HacklabError, match="apt install git"):
            action(name)
    assert lab.names() == ["mine", "other", "other-2"]
