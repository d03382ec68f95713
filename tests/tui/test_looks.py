import json

import pytest

from hacklab.tui.looks import Looks, read_looks
from tests.tui.driving import drive
from tests.tui.test_app import outcome


@pytest.fixture
def file(lab, tmp_path):
    (tmp_path / "config" / "hacklab").mkdir(parents=True)
    return tmp_path / "config" / "hacklab" / "tui.json"


@pytest.mark.parametrize(
    "damaged", [b"", b"{", b"[1]", b"\xff\0", b'{"dark": 7}', b"[" * 10**5], ids=len
)
def test_a_damaged_file_counts_as_none(file, damaged):
    file.write_bytes(damaged)
    assert read_looks() == Looks()
    Looks(dark=False).save()
    assert read_looks() == Looks(dark=False)


def test_braille_and_the_theme_are_switched_and_kept(lab, file):
    def has_braille(screen):
        return any("\u2800" < each <= "\u28ff" for each in screen)

    async def steps(student):
        await student.app.compare(outcome())
        await student.press("tab")
        await student.until(lambda: has_braille(student.screen))
        await student.press("t", "ctrl+p")
        await student.paste("braille")
        await student.until(
            lambda: "Switch braille" in student.screen and "Quit" not in student.screen
        )
        await student.press("enter")
        await student.sees("drawn with blocks")
        await student.until(lambda: "▀" in student.screen and not has_braille(student.screen))

    drive(lab, steps)
    assert json.loads(file.read_text()) == {"version": 1, "dark": False, "braille": False}
