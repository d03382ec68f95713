"""The characters on the screen, for fixed data. `--snapshot-update` records them anew."""

from hacklab.tui.widgets.diff import drawn
from tests.tui.driving import drive
from tests.tui.test_app import outcome

DIFF = "diff --git a/x.py b/x.py\n@@ -7,2 +7,2 @@\n if a:\n-    b[i]\n+    b[j]\n"


def test_the_views_of_a_comparison(lab, snapshot):
    async def steps(student):
        await student.app.compare(outcome())
        for view, keys in {
            "instances": ("tab",) * 3,
            "runs": ("a", "S"),
            "pair": ("enter",),
        }.items():
            await student.press(*keys)
            assert student.screen == snapshot(name=view)

    drive(lab, steps)


def test_diffs(snapshot):
    assert [drawn(DIFF, width).plain for width in (40, 120)] == snapshot


def test_a_long_line_of_a_diff_breaks_between_words():
    rows = drawn(DIFF + "+    total = first_part + second_part\n", 36).plain.split("\n")
    assert [row.rstrip() for row in rows[-2:]] == [
        "  9 +     total = first_part +",
        "  ↪ + second_part",
    ]
