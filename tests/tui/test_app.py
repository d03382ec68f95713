import asyncio
import os
import pty
import select
import subprocess
import sys
import threading
from contextlib import suppress
from importlib import import_module

import psutil
import pytest

from hacklab.tui.actions import ACTIONS, ANYWHERE
from hacklab.tui.app import HacklabApp
from hacklab.tui.pages.progress import so_far
from tests.lab.fakes import append_to
from tests.results import made_up
from tests.results.analysis.test_pb_categories import field
from tests.tui.driving import PATIENCE, drive

HACK = "# a[/b]"


def outcome():
    runs = made_up.simulated(1, {"x[i]": 2}, instances=12, families=["bmc", "miter"])
    return made_up.outcome(runs)


def test_every_action_has_its_work():
    for action in ACTIONS:
        owner = HacklabApp
        if action.page != ANYWHERE:
            module = import_module(f"hacklab.tui.pages.{action.page}")
            owner = getattr(module, f"{action.page.title()}Page")
        assert action.name.startswith("show_") or hasattr(owner, f"do_{action.name}")


def test_what_is_typed_survives_a_quit(lab):
    async def steps(student):
        await student.press("n", "z", "enter")
        await student.sees("saved")
        assert student.app.focused.is_syntax_aware
        await student.sees("def search(")
        await student.press("ctrl+g", "enter")
        await student.sees("def pick_variable")
        await student.type([*HACK, "enter"])
        await student.quits("ctrl+q")

    drive(lab, steps)
    assert f"+{HACK}\n".encode() in lab.hacks.patched("z").diff


def test_delete_undo_and_portfolio(lab):
    lab.hacks.new("z")

    async def steps(student):
        await student.press("d")
        assert "z" not in lab.hacks.names()
        await student.press("u", "p", "enter")
        await student.sees("Set up a bench")

    drive(lab, steps)
    assert [each.solver for each in lab.portfolios.load("my-portfolio").members] == ["z", "base"]


def test_bench_compare_and_report(lab):
    async def steps(student):
        await student.press("3", "ctrl+u", "ctrl+k")
        await student.type("twin")
        await student.press("ctrl+r")
        await student.sees("All 4 answers verified")
        await student.press("slash", "2", "enter", "enter")
        await student.sees("units2.cnf · scramble")
        await student.press("escape", "w", "end", "ctrl+u")
        await student.type("r.md")
        await student.press("enter", "5")
        await student.sees("ranked by the")
        await student.press("6")
        await student.sees("finished")

    drive(lab, steps)
    assert "twin" in (lab.root / "r.md").read_text()


def test_a_class_is_compared_by_its_students_names(lab):
    folder = lab.root / "handins" / "Ada Lovelace"
    folder.mkdir(parents=True)
    lab.hacks.new("z")
    append_to(lab, "z", "tracks/sat.py", "# Outside the compiled code, which saves a build.\n")
    (folder / "hack.patch").write_bytes(lab.hacks.patched("z").diff)
    lab.bench("handins")

    async def steps(student):
        await student.press("4")
        await student.sees("Ada Lovelace is inconclusive")
        assert "hack.patch is" not in student.screen

    drive(lab, steps)


@pytest.mark.parametrize("keys", ["r", "6r"])
def test_a_stopped_bench_keeps_its_runs_and_resumes(lab, keys):
    async def steps(student):
        await student.app.show("run", solvers=["hanger"], start=True)
        await student.sees("hanger on units1")
        await student.sees("3 of 4 runs")
        await student.press("x")
        await student.sees("to resume")
        (bench,) = lab.benches()
        assert not bench.finished and lab.outcome(bench.id).runs
        await student.press(*keys)
        await student.sees("0 of 1 run")

    drive(lab, steps)


@pytest.mark.parametrize("colour", [True, False])
def test_plots_are_drawn_and_brackets_stay_text(lab, monkeypatch, colour):
    if not colour:
        monkeypatch.setenv("NO_COLOR", "1")

    async def steps(student):
        await student.app.compare(outcome())
        await student.sees("below the line, x[i] is faster")
        await student.sees("100 ┫")

    drive(lab, steps, (200, 50))


def test_in_a_real_terminal(lab):
    ours, theirs = pty.openpty()
    env = os.environ | {"TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24"}
    command = [sys.executable, "-m", "hacklab"]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=env) as child:
        shown = b""
        try:
            for wanted, keys in ((b"Hacks (", b"\x11"), (b"\x1b[?1049l", b"")):
                while wanted not in shown:
                    assert select.select([ours], [], [], 120)[0], shown
                    shown += os.read(ours, 1 << 16)
                os.write(ours, keys)
            assert child.wait(120) == 0
        finally:
            child.kill()
            os.close(ours)
            os.close(theirs)
    assert b"\x1b[?1000l" in shown


def test_the_objective_of_a_run_is_plotted(lab):
    runs = [
        made_up.run(name, "knapsack.opb", 9.0, objective=7, timeline=((1.0, 40), (second, 7)))
        for name, second in (("base", 8.0), ("mine", 3.0))
    ]

    async def steps(student):
        await student.app.compare(made_up.outcome(runs))
        await student.press("tab", "tab", "tab", "enter")
        await student.sees("o base (optimum)  x mine (optimum)")
        await student.sees("40 ┫")

    drive(lab, steps)


def test_a_build_error_leads_to_its_line(lab):
    lab.hacks.new("z")
    append_to(lab, "z", "core/restart.py", "broken )\n")

    async def steps(student):
        await student.press("b")
        await student.sees("It failed.")
        await student.press("e")
        code = student.app.focused
        assert code.document[code.cursor_location[0]] == "broken )"

    drive(lab, steps)


def test_quitting_during_a_run_ends_its_children(lab):
    children = []

    def new_since(before):
        return {*psutil.Process().children(recursive=True)} - {*before}

    def is_sleep(process):
        with suppress(psutil.Error):
            return process.name() == "sleep"

    async def steps(student):
        before = psutil.Process().children(recursive=True)
        await student.app.show("run", solvers=["hanger"], start=True)
        await student.sees("hanger on units1")
        await student.until(lambda: any(map(is_sleep, new_since(before))))
        children.extend(new_since(before))
        await student.quits("q")

    drive(lab, steps)
    assert children
    assert not psutil.wait_procs(children, timeout=PATIENCE)[1]


def test_quitting_waits_for_a_dialog_that_is_still_opening(lab):
    async def steps(student):
        await student.app.compare(outcome())
        await student.settle()
        student.app.page.do_open()
        dialog = student.app.screen
        while not dialog.query("PlotWidget"):
            await asyncio.sleep(0)
        assert not dialog.is_mounted
        await student.app.do_quit()
        assert dialog.is_mounted

    drive(lab, steps)


def test_a_subset_becomes_the_suite(lab):
    async def steps(student):
        await student.app.show("run", solvers=["twin"])
        await student.press("ctrl+s")
        await student.sees("A subset of units")
        await student.press("s", "tab", "tab", "tab", "x", "enter")
        await student.sees("takes a whole number")
        await student.press("backspace", "1", "enter")
        await student.sees("2 runs on 1 instance")

    drive(lab, steps)
    assert len(lab.suite("s").instances) == 1


def test_the_mouse(lab):
    async def steps(student):
        await student.click("trail-reuse")
        await student.sees("╭─ trail-reuse ─")
        await student.click("n new")
        await student.sees("New hack")
        await student.click("hacklab")  # Outside the dialog.
        await student.click("Benches")
        await student.sees("No runs are stored yet.")
        await student.app.compare(outcome())
        await student.click("Instances")
        await student.click("speed-up")
        await student.sees("speed-up▲")
        await student.click("bmc0.cnf", times=2)
        await student.sees("bmc0.cnf · scramble")

    drive(lab, steps)


def test_each_track_has_its_own_summary(lab):
    parallel = made_up.CONDITIONS._replace(track="parallel", cores=4)
    told = {"counters": {"shared_clauses": 9}, "extras": {"winner": "ema"}}
    runs = [made_up.run(name, "i", conditions=parallel, **told) for name in ("base", "team")]

    async def steps(student):
        await student.app.compare(field())
        await student.sees("DEC-LIN")
        await student.app.compare(made_up.outcome(runs))
        await student.sees("team shared 9 clauses in 1 run. Wins: ema 1.")
        assert "category" not in student.screen

    drive(lab, steps)


def test_a_narrow_table_keeps_the_solvers_that_are_compared(lab):
    runs = made_up.simulated(1, {f"solver-number-{n}": 2 for n in range(4)}, instances=4)

    async def steps(student):
        await student.app.compare(made_up.outcome(runs))
        await student.press("tab", "tab", "tab")
        await student.sees("speed-up")

    drive(lab, steps)


def test_a_long_text_shows_in_its_field(lab):
    async def steps(student):
        await student.press("n")
        await student.paste("long-" * 30)
        await student.sees("long-long-")

    drive(lab, steps)


def test_a_stopped_bench_does_not_cut_down_the_leaderboard(lab):
    lab.bench("twin")

    async def steps(student):
        await student.app.show("run", solvers=["hanger"], start=True)
        await student.sees("hanger on units1")
        await student.press("x")
        await student.sees("to resume")
        await student.press("5")
        await student.sees("2 / 2")
        assert "hanger" not in student.screen

    drive(lab, steps)


def test_a_page_says_that_it_is_loading(lab):
    async def steps(student):
        await student.settle()
        slow_work = threading.Event()
        student.app.jobs.quick(lambda: slow_work.wait(PATIENCE))
        await student.app.show("compare")
        await student.sees("Reading the runs…")
        await student.app.show("edit")
        await student.sees("Opening the hack…")
        slow_work.set()
        await student.sees("No hack of your own is open.")

    drive(lab, steps)


def test_no_provisional_conclusion_comes_before_the_first_pair():
    unpaired = made_up.outcome([made_up.run("base", "i"), made_up.run("mine", "j")])
    assert so_far(unpaired).plain == ""
    assert "x[i] is faster" in so_far(outcome()).plain
