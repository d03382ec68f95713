import pytest

from hacklab.common.errors import unknown_name


@pytest.mark.parametrize(
    ("typed", "remedy"),
    [
        ("sat211", "Did you mean 'sat2011'?"),
        ("sat2012", "Did you mean 'sat2011' or 'sat2024'?"),
        ("x", "Choose from: sat2003, sat2011, sat2024."),
    ],
)
def test_a_mistyped_name_gets_the_nearest_ones(typed, remedy):
    assert unknown_name("rule set", typed, ["sat2024", "sat2011", "sat2003"]).remedy == remedy
