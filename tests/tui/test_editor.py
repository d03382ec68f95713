"""The editor's help: completion, definitions, imports, marks, and building when edits pause."""

from threading import Event

from hacklab.lab.editing import Spot
from tests.tui.driving import drive

PHASE = "base_solver/core/phase.py"


async def start_a_line(student, lab):
    """A new first line of pick_phase."""
    text = (lab.hacks.new("z") / PHASE).read_text()
    line = text[: text.index("def pick_phase")].count("\n") + 1
    await student.app.show("edit", hack="z", spot=Spot("", PHASE, line))
    await student.sees("saved")
    await student.hurries("end", "enter")


def test_names_are_completed_imported_and_followed(lab):
    async def steps(student):
        await start_a_line(student, lab)
        await student.hurries(*"x = count_l")
        await student.sees("count_levels(s: State, lits: Lits) -> int  The LBD")
        await student.hurries("tab", *"(s, s.lear")
        await student.sees("▌learnt: Vec[Lit]")
        await student.press("down", "up", "enter", ")", *["left"] * 16, "ctrl+d")
        await student.sees("core/trail.py")
        await student.press("escape")
        await student.sees("z · core/phase.py")

    drive(lab, steps)
    diff = lab.hacks.patched("z").diff.decode()
    assert "+from .trail import count_levels\n" in diff
    assert "+    x = count_levels(s, s.learnt)\n" in diff


def test_an_undefined_name_is_marked_and_one_key_imports_it(lab):
    async def steps(student):
        await start_a_line(student, lab)
        await student.paste("x = NONE")
        await student.sees("✗ NONE is not defined.")
        row = next(row for row in student.screen.split("\n") if "x = NONE" in row)
        assert row.startswith("│ ✗")
        assert "+     x = NONE" in row
        await student.press("ctrl+a")
        await student.sees("~ from .literals import NONE,")
        await student.until(lambda: "│ ✗" not in student.screen)

    drive(lab, steps)


def test_a_pause_starts_a_build_and_the_next_edit_stops_it(lab, monkeypatch):
    monkeypatch.setattr("hacklab.tui.pages.edit_help.SECONDS_BEFORE_BUILDING", 1)
    builds, finish = [], Event()

    def build(patched, cancel):
        builds.append((patched.tree[PHASE], cancel))
        finish.wait(100)

    monkeypatch.setattr("hacklab.lab.editing.solver_for", build)

    async def steps(student):
        await start_a_line(student, lab)
        await student.paste("x = 1")
        await student.until(lambda: builds and b"x = 1" in builds[-1][0])
        cancel = builds[-1][1]
        await student.press("2")
        assert cancel.is_set()
        finish.set()
        await student.until(lambda: b"x = 12" in builds[-1][0])
        await student.sees("Built, and ready to run.")

    drive(lab, steps)
    assert lab.hacks.revisions("z") == []
