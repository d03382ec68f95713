import pytest

from hacklab.hacks.size import edit_distance, sizes


@pytest.mark.parametrize(
    ("before", "after", "size"),
    [
        ("decay = 0.95;", "decay=0.8;", 2),
        ("x++;", "if (y) x++; // why", 10),
        ("", "int k;", 5),
        ('"a b"', '\t"ab"\r\n\v\f', 0),
        ("", "é\u00a0", 4),
        ("a" * 3000, "b" * 999 + "a" * 2001, 999),
    ],
)
def test_the_size_is_the_official_tools(before, after, size):
    assert edit_distance(before.encode(), after.encode()) == size


def test_a_renamed_file_is_paid_twice():
    assert sizes({"a": b"int k;", "c": b"x"}, {"b": b"int k;", "c": b"x"}) == {"a": 5, "b": 5}
