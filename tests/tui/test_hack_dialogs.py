"""Making, naming and bringing back hacks. Nothing here is built."""

from hacklab.check.findings import Check, Finding, Kind, Place, Severity
from tests.lab.fakes import UNSAT, append_to
from tests.tui.driving import drive

FILE = "base_solver/core/restart.py"


def hack(lab, name, line):
    lab.hacks.new(name)
    append_to(lab, name, "core/restart.py", f"{line}\n")


def test_rename_describe_and_import(lab):
    hack(lab, "z", "Z = 1")

    async def steps(student):
        await student.press("m", "l", "b", "d", "enter")
        await student.sees("✗")
        await student.press("ctrl+u", "y", "enter", "a", "[", "b", "]", "enter")
        await student.sees("╭─ y ─")
        await student.press("i")
        await student.paste("hacks/y.patch")
        await student.press("tab", "w", "enter")
        await student.sees("╭─ w ─")

    drive(lab, steps)
    assert "z" not in lab.hacks.names()
    assert lab.hacks.entry("w").header.title == "[b]"
    assert b"+Z = 1" in lab.hacks.patched("w").diff


def test_keys_that_come_all_at_once_reach_the_fields_that_they_were_meant_for(lab):
    async def steps(student):
        await student.hurries("n", *"quadrature", "tab", *"ok", "enter")
        await student.sees("saved")

    drive(lab, steps)
    assert lab.hacks.entry("quadrature").header.title == "ok"


def test_a_stack_holds_both_hacks(lab):
    hack(lab, "a", "A = 1")
    lab.hacks.new("b")
    append_to(lab, "b", "core/reduce.py", "B = 1\n")

    async def steps(student):
        await student.press("space", "down", "space", "s", "enter")
        await student.sees("my-a-b · core/")
        await student.press("escape")
        await student.sees("Next: c checks")

    drive(lab, steps)
    assert {*lab.hacks.patched("my-a-b").sizes} == {FILE, "base_solver/core/reduce.py"}


def test_a_conflicting_stack_opens_at_its_conflict(lab):
    for name in "ab":
        file = lab.hacks.new(name) / FILE
        file.write_text(file.read_text().replace("def should_restart", f"def {name}_restart"))
    append_to(lab, "a", "core/reduce.py", "LARGER = 1\n" * 50)

    async def steps(student):
        await student.press("space", "down", "space", "s", "enter")
        await student.sees("<<<<<<<")
        code = student.app.focused
        assert code.document[code.cursor_location[0]].startswith("<<<<<<<")

    drive(lab, steps)


def test_going_back_undoes_the_edits(lab):
    hack(lab, "z", "Z = 1")
    before = lab.hacks.patched("z").diff

    async def steps(student):
        await student.press("e", "Y", "escape")
        assert b"+YZ = 1" in lab.hacks.patched("z").diff
        await student.press("h", "enter")
        await student.sees("kept as z@2")
        await student.press("e")
        assert "YZ" not in student.app.focused.text

    drive(lab, steps)
    assert lab.hacks.patched("z").diff == before


def refuted(lab):
    file = lab.root / "small.cnf"
    file.write_text(UNSAT)
    finding = Finding(
        Kind.ANSWER,
        Severity.PROBLEM,
        "It answers SAT on a formula of 4 clauses that has no model.",
        (Place(FILE, 3, "keep[i] = 0"),),
        counterexample=file,
        replay="hacklab check z --replay small.cnf",
    )
    return Check("z", 5, findings=(finding,), passed=("It builds.",))


def test_a_finding_leads_to_its_line_and_its_counterexample(lab):
    hack(lab, "z", "Z = 1")

    async def steps(student):
        await student.press("e")
        student.app.checked(refuted(lab))
        await student.press("ctrl+l", "enter")
        assert student.app.focused.cursor_location[0] == 2
        await student.press("ctrl+n")
        await student.sees("keep[i] = 0")
        await student.sees("-1 -2 0")
        await student.press("end")
        await student.sees("s UNSATISFIABLE")

    drive(lab, steps)


def test_a_finding_says_when_the_hack_has_been_edited_since(lab):
    hack(lab, "z", "Z = 1")

    async def steps(student):
        await student.press("e")
        student.app.checked(refuted(lab))
        await student.sees("╭─ z fails its check.")
        await student.press("Y")
        await student.sees("Before your last edits: z fails")

    drive(lab, steps)
