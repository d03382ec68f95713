from tests.tui.driving import drive


def test_new_edit_check_bench_compare_export(lab):
    async def steps(student):
        await student.press("n", "z", "enter")
        await student.sees("saved")
        await student.press("ctrl+o")
        await student.type("explain.py")  # Outside every compiled unit, so no build is new.
        await student.press("enter")
        await student.type("#")
        await student.press("enter", "ctrl+t")
        await student.sees("z passes its check.")
        await student.press("ctrl+r")
        await student.sees("All 4 answers verified")
        await student.press("1", "o", "enter")
        await student.sees("Exporting z")
        while student.app.jobs.visible:
            await student.pilot.pause(0.2)

    drive(lab, steps)
    assert lab.hacks.patched("z").sizes == {"base_solver/explain.py": 1}
    assert (lab.root / "z-package" / "build.sh").is_file()
