from pathlib import Path

import pytest

from hacklab.hacks.base import Base, shipped_base
from hacklab.hacks.old_bases import RELEASED, Bases, record_release
from hacklab.hacks.tree import read_tree
from tests.hacks.tiny import BASE, SEARCH, changed, collection_at, edit, put_hack

CASES = Path(__file__).parents[1] / "cases" / "tools"
SECOND = Base(changed("growth = 2", "growth = 3"))
THIRD = Base(changed("0.95", "0.9", SECOND.tree))


@pytest.fixture
def upgraded(tmp_path):
    """A lab with hacks for the first base, two releases later."""
    shipped = put_hack(tmp_path / "then", "gentle", changed("growth = 2", "growth = 1"))
    record_release(BASE, tmp_path / "released", [shipped])
    today = changed("growth = 3", "growth = 1", THIRD.tree)
    put_hack(tmp_path / "now", "gentle", today, f"base: {THIRD.id}\n", THIRD.tree)
    record_release(SECOND, tmp_path / "released")
    put_hack(tmp_path / "hacks", "first", changed("100", "50"), f"base: {BASE.id}\n")
    put_hack(tmp_path / "hacks", "decay", changed("0.95", "0.8"), f"base: {BASE.id}\n")
    return collection_at(tmp_path, THIRD, released=tmp_path / "released", shipped=tmp_path / "now")


def test_an_old_hack_is_merged_forward(upgraded):
    patched = upgraded.patched("first")
    assert (patched.base, patched.tree) == (THIRD, changed("100", "50", THIRD.tree))
    assert patched.size == 2
    assert upgraded.notices == []


def test_a_hack_that_conflicts_stays_on_the_base_it_names(upgraded):
    patched = upgraded.patched("decay")
    assert (patched.base, patched.tree) == (BASE, changed("0.95", "0.8"))
    assert f"base@{BASE.id}" in upgraded.notices[0]
    assert upgraded.patched(f"base@{BASE.id}").tree == BASE.tree
    assert "<<<<<<< today's base" in (upgraded.new("forward", "decay") / SEARCH).read_text()


def test_a_diff_without_a_header_is_tried_on_released_bases(upgraded, tmp_path):
    put_hack(tmp_path / "hacks", "bare", changed("100", "50"))
    assert upgraded.patched("bare").tree == changed("100", "50", THIRD.tree)


def test_the_rest_of_a_stack_joins_a_hack_that_stays(upgraded, tmp_path):
    new = changed("keep = 0.5", "keep = 0.1", THIRD.tree)
    put_hack(tmp_path / "hacks", "new", new, f"base: {THIRD.id}\n", THIRD.tree)
    stack = upgraded.patched("first+decay+new+gentle")
    expected = changed("100", "50", changed("0.95", "0.8", changed("keep = 0.5", "keep = 0.1")))
    assert (stack.base, stack.tree) == (BASE, changed("growth = 2", "growth = 1", expected))


def test_a_hack_for_an_unknown_base_applies_if_it_can(collection, hacks):
    put_hack(hacks, "mine", changed("100", "50"), "base: ../../0123456789abcdef\n")
    assert collection.patched("mine").tree == changed("100", "50")


def test_edits_made_before_an_upgrade_come_along(collection):
    work = collection.new("mine")
    edit(work / SEARCH, "100", "50")
    later = collection_at(collection.root, THIRD)
    assert later.patched("mine").tree == read_tree(work) == changed("100", "50", THIRD.tree)
    assert later.patched("mine").header.base == THIRD.id
    assert (later.names(), later.notices) == (["mine"], [])


def test_edits_that_conflict_with_an_upgrade_stay_on_their_base(collection):
    work = collection.new("mine")
    edit(work / SEARCH, "0.95", "0.8")
    later = collection_at(collection.root, THIRD)
    assert later.patched("mine").tree == read_tree(work) == changed("0.95", "0.8")
    assert later.names() == ["mine"]


def test_every_released_base_can_be_had(tmp_path):
    bases = Bases(shipped_base(), tmp_path)
    released = [file.stem for file in RELEASED.glob("?" * 16 + ".zip")]
    assert "95c2c2cf319d0116" in released
    assert [bases.find(base_id).id for base_id in released] == released


def test_several_commits_in_one_diff_are_all_applied(tmp_path):
    lab = collection_at(tmp_path, shipped_base())
    name = lab.import_file(CASES / "git_show_two_commits.patch")
    patched = lab.patched(name)
    assert (patched.base, patched.header.title) == (lab.base, "Cap the runs")
    assert b"LONGEST_RUN = 1e6" in patched.tree["base_solver/core/restart.py"]
    assert b"var_decay: float = option(0.9," in patched.tree["base_solver/core/options.py"]
