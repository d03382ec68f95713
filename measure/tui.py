"""How promptly the TUI answers in a pseudo-terminal, and how much CPU it takes during a bench.

It works in a temporary lab. The first screen is set against a bare Textual app's.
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
from hacklab.lab.home import Home
from hacklab.results.records import Bench, SolverRecord
from hacklab.results.run import Conditions, Run, RunKey

BARE = (
    "from textual.app import App; from textual.widgets import Label\n"
    "type('Bare', (App,), {'compose': lambda self: [Label('Leaderboard')]})().run()"
)


class Terminal:
    def __init__(self, descriptor: int, process: int) -> None:
        self._descriptor, self.process = descriptor, psutil.Process(process)

    def answer(self, keys: str, wanted: str) -> float:
        """Seconds from these keys until this text is drawn."""
        while keys and select.select([self._descriptor], [], [], 0.2)[0]:
            os.read(self._descriptor, 1 << 16)
        started, shown = time.perf_counter(), b""
        os.write(self._descriptor, keys.encode())
        while wanted.encode() not in shown:
            if not select.select([self._descriptor], [], [], 300)[0]:
                raise SystemExit(f"{wanted!r} was never drawn.")
            shown += os.read(self._descriptor, 1 << 16)
        return time.perf_counter() - started

    def latency(self, keys: str, wanted: str, repeats: int) -> str:
        times = [self.answer(keys[turn % len(keys)], wanted) for turn in range(repeats)]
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
    with Home(lab).store() as store:
        bench = store.begin(Bench(solvers=tuple(SolverRecord(name, name) for name in names)))
        store.add_all(made_up, bench.id)
        store.finish(bench.id)


def during_work(lab: Path, repeats: int) -> None:
    tree = Lab(lab).hacks.new("fresh")
    with (tree / "base_solver/core/restart.py").open("a") as source:
        source.write(f"\nNEVER_BUILT = {time.time_ns() % 10**9}\n")
    with started(lab, "-m", "hacklab") as tui:
        tui.answer("", "Hacks (")
        tui.answer("b", "building fresh")
        tui.answer("1", "Hacks (")
        print("A key during a build:", tui.latency("jk", "▌", repeats))
        tui.answer("3", " left")
        cpu, since = sum(tui.process.cpu_times()[:2]), time.perf_counter()
        for _ in range(repeats):
            tui.answer("", " left")
        share = (sum(tui.process.cpu_times()[:2]) - cpu) / (time.perf_counter() - since)
        print(f"CPU during a bench, running and checking included: {share:.1%} of a core")
        tui.answer("1", "Hacks (")
        print("A key during a bench:", tui.latency("jk", "▌", repeats))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10_000, help="rows of the table")
    parser.add_argument("--repeats", type=int, default=20, help="keys for each figure")
    parser.add_argument("--no-bench", action="store_true", help="leave out the build and bench")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        lab = Path(folder)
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
        if not arguments.no_bench:
            during_work(lab, arguments.repeats)


if __name__ == "__main__":
    main()
