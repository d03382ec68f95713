import pytest
from hypothesis import given
from hypothesis import strategies as st

from hacklab.hacks.diff.merge import first_marker, merge


def merged(old, ours, theirs):
    result = merge(*({"f": text.encode()} for text in (old, ours, theirs)), ("a", "b"))
    return None if result.conflicts else result.tree["f"].decode()


@pytest.mark.parametrize(
    ("old", "ours", "theirs", "both"),
    [
        ("a b c", "A b c", "a B c", "A B c"),
        ("a b", "a x b", "a y b", "a x y b"),
        ("a b", "a x b", "a x b", "a x b"),
        ("a b", "a x b", "a x y b", "a x y b"),
        ("a b c", "a B c", "a b x c", "a B x c"),
        ("a b c", "a B c", "a x b c", "a x B c"),
        ("a b c", "a c", "a b c d", "a c d"),
        ("a b c", "a B c", "a X c", None),
        ("a b c", "a c", "a X c", None),
        ("a b c d", "a X d", "a b y c d", None),
    ],
)
def test_changes_merge_unless_they_touch_the_same_lines(old, ours, theirs, both):
    old, ours, theirs = (text.replace(" ", "\n") + "\n" for text in (old, ours, theirs))
    assert merged(old, ours, theirs) == (both and both.replace(" ", "\n") + "\n")


def test_a_line_added_to_a_function_stays_in_it():
    old, line, function = "def f():\n    a()\n", "    b()\n", "\n\ndef g():\n    c()\n"
    assert merged(old, old + function, old + line) == old + line + function
    assert merged(old, old + line, old + function) == old + line + function


@pytest.mark.parametrize(
    ("ours", "theirs", "both"),
    [
        ("a, b, c", "a, b, d", "a, b, c, d"),
        ("(\n    a,\n    b,\n    c,\n)", "a, b, d", "a, b, c, d"),
        ("a, c", "a, b, d", "a, c, d"),
        ("a, c", "a, b, d\nx = b", "a, b, c, d\nx = b"),
        ("a, b, c\nfrom .n import e", "a, b, d\nK = 1", "a, b, c, d\nfrom .n import e\nK = 1"),
    ],
)
def test_names_added_to_one_import_merge(ours, theirs, both):
    texts = [f"from .m import {names}\n\nrest\n" for names in ("a, b", ours, theirs, both)]
    assert merged(*texts[:3]) == texts[3]


def test_a_conflict_shows_all_three_versions():
    result = merge({"f": b"a\nb\n"}, {"f": b"a\nX\n"}, {"f": b"a\nY\n"}, ("lbd", "ema"))
    assert result.tree["f"] == b"a\n<<<<<<< lbd\nX\n||||||| base\nb\n=======\nY\n>>>>>>> ema\n"
    assert result.conflicts[0].line == first_marker(result.tree["f"]) == 2


def test_a_file_that_one_side_removes_and_the_other_changes_is_a_conflict():
    assert merge({"f": b"a\n"}, {}, {"f": b"b\n"}, ("a", "b")).conflicts
    assert merge({"f": b"a\n"}, {"f": b"a\n", "g": b""}, {}, ("a", "b")).tree == {"g": b""}


@given(st.lists(st.tuples(st.sampled_from("..rd"), st.booleans(), st.booleans()), max_size=9))
def test_no_change_is_lost_in_a_merge(plan):
    """Each line is kept, replaced or deleted by one side, and either may add one after it."""
    old, sides = [], ([], [])
    for number, (action, side, adds) in enumerate(plan):
        old.append(f"old{number}\n")
        sides[not side].append(old[-1])
        sides[side].extend({".": [old[-1]], "r": [f"new{number}\n"], "d": []}[action])
        sides[number % 2].extend([f"added{number}\n"] * adds)
    if (result := merged(*map("".join, (old, *sides)))) is not None:
        ours, theirs = map(set, sides)
        assert sorted(result.splitlines(True)) == sorted((ours & theirs) | (ours | theirs) - {*old})
