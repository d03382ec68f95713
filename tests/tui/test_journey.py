from tests.tui.driving import drive

BUILDING = 900  # Seconds; with a cold cache, this test may be the first to need the base's units.
PHASE = "base_solver/core/phase.py"


def test_new_edit_check_bench_compare_export(lab, little_work):
    async def steps(student):
        await student.press("n", "z", "enter")
        await student.sees("saved")
        await student.press("ctrl+g")
        await student.paste("pick_phase")
        await student.press("enter")
        await student.sees("core/phase.py")
        await student.press("end", "enter")
        await student.paste("if s.conflicts == 0:\n        return True")
        await student.press("ctrl+t")
        await student.waits_for_work(BUILDING)
        await student.sees("z passes its check.")
        await student.press("ctrl+r")
        await student.waits_for_work(BUILDING)
        await student.sees("All 4 answers verified")
        await student.press("1", "o", "enter")
        await student.waits_for_work(BUILDING)
        await student.sees("Next: finish its description.md")

    drive(lab, steps)
    assert list(lab.hacks.patched("z").sizes) == [PHASE]
    package = lab.root / "z-package"
    assert "All 4 answers verified" in (package / "description.md").read_text()
    assert "if s.conflicts == 0:" in next(package.rglob("core/phase.py")).read_text()
