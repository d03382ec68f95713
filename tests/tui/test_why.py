"""Profiles and traces in the TUI, and the views that lead to them."""

import re

from hacklab.hacks.catalogue import catalogue
from hacklab.lab.run_facts import readable_output
from hacklab.tui.widgets.plots import Logarithms
from tests.insight.conftest import lab as lab_with_formulas  # noqa: F401
from tests.lab.fakes import append_to
from tests.tui.driving import drive

BUILDING = 900


def test_a_row_of_compare_opens_its_trace_and_its_profile(lab_with_formulas):  # noqa: F811
    lab = lab_with_formulas
    outcome = lab.bench("slow-dict", suites=["short.cnf"], scrambles=1, jobs=1, proofs=False)

    async def steps(student):
        await student.app.compare(outcome)
        await student.press("tab", "tab", "tab", "enter")
        await student.sees("mean clause length")
        await student.press("escape", "T")
        await student.waits_for_work(BUILDING)
        await student.sees("slow-dict on short.cnf")
        await student.sees("restarts so far")
        await student.press("w", "enter")
        await student.sees("Wrote trace.html")
        await student.press("P")
        await student.waits_for_work(BUILDING)
        await student.sees("propagation")
        await student.press("tab", "tab", "enter")
        await student.sees("slow-dict · core/trail.py")

    drive(lab, steps)
    assert "<svg" in (lab.root / "trace.html").read_text()


def test_the_list_groups_hacks_and_shows_titles_and_published_speed_ups(lab):
    async def steps(student):
        await student.sees("── clause database ─")
        await student.sees(f"published {catalogue()['lbd'].speedup:.2f}×  LBD clause deletion")
        listed = [name for name in catalogue() if re.search(rf"│.{name} ", student.screen)]
        assert len(listed) >= 8
        await student.press("T")
        await student.sees("Trace lbd on")
        await student.sees("units1.cnf")

    drive(lab, steps)


def test_a_diff_fits_after_a_resize_on_another_page(lab):
    lab.hacks.new("z")
    append_to(lab, "z", "core/restart.py", "NEW = 1\n")

    async def steps(student):
        await student.press("enter")
        await student.sees("+ NEW = 1")
        await student.press("6")
        await student.pilot.resize_terminal(80, 40)
        await student.press("1", "enter")
        await student.sees("+ NEW = 1")
        row = next(row for row in student.screen.split("\n") if "+ NEW = 1" in row)
        assert row.index("+ NEW") < 10

    drive(lab, steps, size=(136, 40))


def test_a_logarithmic_axis_over_one_decade_has_ticks_between():
    axis = Logarithms()
    assert axis.get_labels_for_ticks(axis.get_ticks(-1, 0)) == ["0.1", "0.2", "0.5", "1"]
    assert axis.get_labels_for_ticks(axis.get_ticks(-2, 3))[::5] == ["0.01", "1000"]


def test_the_last_output_gets_its_tables_header_back():
    row = "c " + " ".join(f"{cell:>10}" for cell in ("0.52", 100, 2, 50, 70, 90, 23))
    header, shown, last = readable_output(f"{row}\ns UNSATISFIABLE\n").split("\n")
    assert header.split()[1:3] == ["seconds", "conflicts"]
    assert (shown.split(), len(shown), last) == (row.split(), len(header), "s UNSATISFIABLE")
