from tests.tui.driving import drive

BUILDING = 900  # Seconds; with a cold cache, this test may be the first to need the base's units.


def test_new_edit_check_bench_compare_export(lab, monkeypatch):
    # The trial compiles every unit once more, uncached. tests/solvers/test_real_base.py has it.
    monkeypatch.setattr("hacklab.solvers.export._trial", lambda *_: None)

    async def steps(student):
        await student.press("n", "z", "enter")
        await student.sees("saved")
        await student.press("ctrl+o")
        await student.paste("explain.py")  # Outside every compiled unit, so no build is new.
        await student.press("enter", "#", "enter", "ctrl+t")
        await student.waits_for_work(BUILDING)
        await student.sees("z passes its check.")
        await student.press("ctrl+r")
        await student.sees("All 4 answers verified")
        await student.press("1", "o", "enter")
        await student.waits_for_work(BUILDING)
        await student.sees("Next: finish its description.md")

    drive(lab, steps)
    assert lab.hacks.patched("z").sizes == {"base_solver/explain.py": 1}
    assert "All 4 answers verified" in (lab.root / "z-package" / "description.md").read_text()
