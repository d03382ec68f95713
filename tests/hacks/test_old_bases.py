import pytest

from hacklab.solvers.base import Base, shipped_base
from hacklab.solvers.earlier import RELEASED, Bases, record_release
from hacklab.solvers.tree import read_tree
from tests.solvers.tiny import BASE, SEARCH, changed, edit, put_hack, shelf_at

SECOND = Base(changed("growth = 2", "growth = 3"))
THIRD = Base(changed("0.95", "0.9", SECOND.tree))


@pytest.fixture
def upgraded(tmp_path):
    """A lab with hacks for the first base, two releases later."""
    record_release(BASE, SECOND, tmp_path / "released")
    record_release(SECOND, THIRD, tmp_path / "released")
    put_hack(tmp_path / "hacks", "first", changed("100", "50"), f"base: {BASE.id}\n")
    put_hack(tmp_path / "hacks", "decay", changed("0.95", "0.8"), f"base: {BASE.id}\n")
    return shelf_at(tmp_path, THIRD, released=tmp_path / "released")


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


def test_a_hack_for_an_unknown_base_applies_if_it_can(shelf, hacks):
    put_hack(hacks, "mine", changed("100", "50"), "base: ../../0123456789abcdef\n")
    assert shelf.patched("mine").tree == changed("100", "50")


def test_edits_made_before_an_upgrade_come_along(shelf):
    work = shelf.new("mine")
    edit(work / SEARCH, "100", "50")
    later = shelf_at(shelf.root, THIRD)
    assert later.patched("mine").tree == read_tree(work) == changed("100", "50", THIRD.tree)
    assert later.patched("mine").header.base == THIRD.id
    assert (later.names(), later.notices) == (["mine"], [])


def test_edits_that_conflict_with_an_upgrade_stay_on_their_base(shelf):
    work = shelf.new("mine")
    edit(work / SEARCH, "0.95", "0.8")
    later = shelf_at(shelf.root, THIRD)
    assert later.patched("mine").tree == read_tree(work) == changed("0.95", "0.8")
    assert later.names() == ["mine"]


def test_every_released_base_can_be_had_from_todays(tmp_path):
    bases = Bases(shipped_base(), tmp_path)
    lost = [file.stem for file in RELEASED.glob("*.patch") if not bases.find(file.stem)]
    assert not lost, "record the last release again: see docs/hacks.md"
