"""How promptly the TUI answers in a pseudo-terminal, and how much CPU it takes during a bench.

It works in temporary labs. The first screen is set against a bare Textual app's, and the CPU
against that of the same bench without a screen.
"""

import argparse
import os
import pty
import select
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

import psutil

from hacklab import Lab
from hacklab.common.words import Answer, Verdict
from hacklab.lab.context import Context
from hacklab.lab.events import RunEnded
from hacklab.lab.request import Request
from hacklab.results.records import Bench, SolverRecord
from hacklab.results.run import Conditions, Run, RunKey

PATIENCE = 300  # Seconds; the base may have to be built.
BARE = (
    "from textual.app import App; from textual.widgets import Label\n"
    "type('Bare', (App,), {'compose': lambda self: [Label('Leaderboard')]})().run()"
)


class Terminal:
    def __init__(self, descriptor: int, process: int) -> None:
        self._descriptor, self.process = descriptor, psutil.Process(process)

    def answer(self, keys: str, wanted: str) -> float:
        """Seconds from these keys until this text is drawn."""
        while keys and select.select([self._descriptor], [], [], 0.15)[0]:
            os.read(self._descriptor, 1 << 16)
        started, shown = time.perf_counter(), b""
        os.write(self._descriptor, keys.encode())
        while wanted.encode() not in shown:
            if time.perf_counter() > started + PATIENCE:
                raise SystemExit(f"{wanted!r} was never drawn.")
            if select.select([self._descriptor], [], [], 1)[0]:
                shown += os.read(self._descriptor, 1 << 16)
        return time.perf_counter() - started

    def share_of_a_core(self, seconds: float) -> float:
        """Without its children, which are the solvers."""
        cpu, since = sum(self.process.cpu_times()[:2]), time.perf_counter()
        while time.perf_counter() < since + seconds:
            if select.select([self._descriptor], [], [], 0.1)[0]:
                os.read(self._descriptor, 1 << 16)
        return (sum(self.process.cpu_times()[:2]) - cpu) / (time.perf_counter() - since)

    def latency(self, keys: str, wanted: str, repeats: int) -> str:
        times = [self.answer(keys[turn % len(keys)], wanted) for turn in range(repeats)]
        return spread(times)


def spread(times: list[float]) -> str:
    return f"median {median(times) * 1000:.0f} ms, worst {max(times) * 1000:.0f} ms"


@contextmanager
def started(lab: Path, *arguments: str) -> Iterator[Terminal]:
    ours, theirs = pty.openpty()
    env = os.environ | {"TERM": "xterm-256color", "COLUMNS": "200", "LINES": "50"}
    child = subprocess.Popen(
        [sys.executable, *arguments], stdin=theirs, stdout=theirs, stderr=theirs, env=env, cwd=lab
    )
    try:
        yield Terminal(ours, child.pid)
    finally:
        child.terminate()
        while child.poll() is None:
            if select.select([ours], [], [], 0.1)[0]:
                os.read(ours, 1 << 16)
        os.close(ours)
        os.close(theirs)


def store_made_up_runs(lab: Path, runs: int) -> None:
    names, conditions = ("base", "other"), Conditions("sat", "default", 100.0, 4096)
    made_up = (
        Run(
            key=RunKey(name, f"i{n}", 0, 0, conditions, "here"),
            solver=name,
            instance=f"i{n}.cnf",
            answer=Answer.SAT,
            verdict=Verdict.VERIFIED,
            cpu=1.0 + n % (30 + len(name)),
            wall=40.0,
        )
        for n in range(runs // 2)
        for name in names
    )
    with Context(lab).store() as store:
        bench = store.begin(Bench(solvers=tuple(SolverRecord(name, name) for name in names)))
        store.add_all(made_up, bench.id)
        store.finish(bench.id)


def new_hack(lab: Path, file: str) -> None:
    """It is called `mine`, is the first in the list, and searches as the base does."""
    with (Lab(lab).hacks.new("mine") / "base_solver" / file).open("a") as source:
        source.write(f"\nNEVER_BUILT = {time.time_ns() % 10**9}\n")


def while_typing(lab: Path, repeats: int) -> None:
    """Names are completed, lines marked and the hack built meanwhile, as for a student."""
    new_hack(lab, "core/restart.py")
    with started(lab, "-m", "hacklab") as tui:
        tui.answer("", "Hacks (")
        tui.answer("e", "saved")
        times = []
        for turn in range(repeats):
            letter = "sqzj"[turn % 4]
            times.append(tui.answer("\r" * (turn % 4 == 0) + letter, "sqzj"[: turn % 4 + 1]))
        tui.answer("\rs.", "variables")
        times += [tui.answer(key, "learnts"[: n + 1]) for n, key in enumerate("learnts")]
        print("A key in the editor:", spread(times))


def during_a_build(lab: Path, repeats: int) -> None:
    new_hack(lab, "core/restart.py")
    with started(lab, "-m", "hacklab") as tui:
        tui.answer("", "Hacks (")
        tui.answer("b", "building mine")
        tui.answer("1", "Hacks (")
        print("A key during a build:", tui.latency("jk", "▌", repeats))


def during_a_bench(lab: Path, repeats: int, seconds: float) -> None:
    new_hack(lab, "explain.py")  # Outside every unit, so it shares the base's build.
    with started(lab, "-m", "hacklab") as tui:
        tui.answer("", "Hacks (")
        tui.answer("b", " left")
        with_tui = tui.share_of_a_core(seconds)
        tui.answer("1", "Hacks (")
        print("A key during a bench:", tui.latency("jk", "▌", repeats))
    headless = headless_share(Lab(lab), seconds)
    print(f"hacklab's own CPU during a bench: {with_tui:.1%} of a core, {headless:.1%} headless")
    print(f"The TUI adds: {with_tui - headless:.1%} of a core")


def headless_share(lab: Lab, seconds: float) -> float:
    """Of the same stretch of the same bench: from the end of its first run."""
    with lab.experiment(lab.plan(Request(["mine"], fresh=True))) as experiment:
        ended = (event for event in experiment if isinstance(event, RunEnded))
        next(ended)
        cpu, since = time.process_time(), time.perf_counter()
        next((event for event in ended if time.perf_counter() > since + seconds), None)
        return (time.process_time() - cpu) / (time.perf_counter() - since)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10_000, help="rows of the table")
    parser.add_argument("--repeats", type=int, default=20, help="keys for each figure")
    parser.add_argument("--seconds", type=float, default=12, help="of a bench, for its CPU")
    parser.add_argument("--no-bench", action="store_true", help="leave out the build and bench")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        lab, typing, building, benching = (Path(tempfile.mkdtemp(dir=folder)) for _ in range(4))
        store_made_up_runs(lab, arguments.runs)
        with started(lab, "-c", BARE) as peer:
            bare = peer.answer("", "Leaderboard")
        with started(lab, "-m", "hacklab") as tui:
            first = tui.answer("", "Leaderboard")
            print(f"First screen: {first:.2f} s, {first / bare:.2f}× a bare Textual app's")
            print(f"With the hacks listed: {first + tui.answer('', 'Hacks ('):.2f} s")
            tui.answer("4", "Instances (")
            tui.answer("\t\t\t", "all runs")
            tui.answer("a", "Runs (")
            print(f"A key in {arguments.runs:,} runs:", tui.latency("Gg", "▌", arguments.repeats))
        while_typing(typing, arguments.repeats)
        if not arguments.no_bench:
            during_a_bench(benching, arguments.repeats, arguments.seconds)
            during_a_build(building, arguments.repeats)


if __name__ == "__main__":
    main()
