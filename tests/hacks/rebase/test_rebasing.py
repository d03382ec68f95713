"""A hack comes to a changed base only if it does the same there."""

import pytest

from hacklab.hacks.base import Base
from hacklab.hacks.rebase.rebasing import rebase
from tests.hacks.tiny import changed

WALK, LITS = "base_solver/core/walk.py", "base_solver/core/lits.py"
OLD = {
    LITS: b'''\
"""Literals."""

LIMIT = 9


class State:
    path: list
    level: int


def var(lit):
    return lit >> 1


def weight(lit):
    return var(lit) + 1
''',
    WALK: b'''\
"""A walk."""

from .lits import LIMIT, var


def helper(lit):
    return lit % LIMIT


def walk(s, lits):
    total = 0
    for lit in lits:
        other = lit ^ 1
        s.level += 1
        if other:
            total += var(other)
    s.level = 0
    return helper(total)
''',
}
NAMED = changed("def var", "def negated(lit):\n    return lit ^ 1\n\n\ndef var", OLD, LITS)
NAMED = changed("LIMIT, var", "LIMIT, negated, var", NAMED, WALK)
NAMED = changed("other = lit ^ 1", "other = negated(lit)  # its negation", NAMED, WALK)


def rebased(new, hacked, old=OLD):
    return rebase(hacked, Base(old), Base(new), ("base", "hack"))


def in_walk(old, new, tree=OLD):
    return changed(old, new, tree, WALK)


@pytest.mark.parametrize(
    ("new", "edit"),
    [
        (NAMED, ("total += var(other)", "total += other")),
        (NAMED, ("    total = 0\n", "    total = 0\n    lits = lits[1:]\n")),
        (in_walk("s.level = 0", "s.level -= s.level"), ("total = 0", "total = 1")),
    ],
)
def test_changes_that_leave_each_other_alone_are_merged(new, edit):
    result = rebased(new, in_walk(*edit))
    assert (result.doubt, result.tree) == ("", in_walk(*edit, new))


def test_a_line_that_the_base_has_only_reworded_is_the_hacks():
    result = rebased(NAMED, in_walk("lit ^ 1", "lit ^ 3"))
    assert result.doubt == ""
    assert result.tree == in_walk("negated(lit)  # its negation", "lit ^ 3", NAMED)


NOTE = ("        s.level += 1\n", "        s.level += 1\n        print(other)\n")


@pytest.mark.parametrize(
    ("new", "edit", "doubt"),
    [
        (in_walk("other = lit ^ 1", "other = lit"), NOTE, "walk has been rewritten"),
        (
            in_walk("in lits:\n", "in lits:\n        if not lit:\n            continue\n"),
            NOTE,
            "rewr",
        ),
        (in_walk("in lits:", "in reversed(lits):"), NOTE, "walk has been rewritten"),
        (in_walk("helper(total)", "total % 9"), ("lit % LIMIT", "lit"), "helper is called from"),
        (in_walk("lit % LIMIT", "LIMIT"), ("total = 0", "total = helper(2)"), "helper has been"),
        (changed("    path: list\n", "", OLD, LITS), ("total = 0", "total = len(s.path)"), "path"),
        (changed("weight(lit)", "weight(s, lit)", OLD, LITS), ("= 0", "= weight(1)"), "weight"),
        (NAMED, ("    total = 0\n", "    total = negated = 0\n"), "there is another negated"),
        (
            in_walk("LIMIT, var", "var", in_walk("% LIMIT", "% 9")),
            ("total = 0", "total = LIMIT"),
            "LIMIT is not defined",
        ),
        (NAMED, ("total = 0", "total = ("), "not valid Python"),
    ],
)
def test_lines_that_merge_cleanly_can_still_clash(new, edit, doubt):
    result = rebased(new, in_walk(*edit))
    assert result.conflicts == ()
    assert doubt in result.doubt


def test_a_hack_follows_a_moved_folder_with_its_own_files_and_imports():
    driver = b'"""A driver."""\n\nfrom ..core.lits import var\n\nFIRST = var(2)\nSECOND = 2\n'
    old = {**OLD, "base_solver/pb/driver.py": driver, "base_solver/report.py": b"WIDTH = 80\n"}
    new = {
        **OLD,
        "base_solver/tracks/pb/driver.py": driver.replace(b"..core", b"...core"),
        "base_solver/cli/report.py": b"WIDTH = 80\n",
    }
    hacked = {
        **old,
        "base_solver/pb/driver.py": driver + b"from .mine import THIRD\n",
        "base_solver/pb/mine.py": b"from .. import report\nfrom ..report import WIDTH as THIRD\n",
    }
    result = rebased(new, hacked, old)
    assert result.doubt == ""
    assert {path: data for path, data in result.tree.items() if new.get(path) != data} == {
        "base_solver/tracks/pb/driver.py": new["base_solver/tracks/pb/driver.py"]
        + b"from .mine import THIRD\n",
        "base_solver/tracks/pb/mine.py": b"from ...cli import report\n"
        b"from ...cli.report import WIDTH as THIRD\n",
    }
    assert len(result.tree) == len(new) + 1
