"""Runs in the sandbox, beside a hack: solves each trial of `batch.json`, and reports what it saw.

It judges nothing. Each trial has a forked process, so that none can affect the next.
"""

import gc
import json
import os
import resource
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

TICK = 0.02
MOST_FAULTS = 5
NO_LIMIT = 2**40

Json = dict[str, Any]


class Endless(BaseException):
    """Raised where the search is, by the watchdog."""


class Watchdog:
    """Counts the seconds computed or slept since the last conflict; never those of waiting."""

    def __init__(self, patience: float, allowance: float) -> None:
        self.solver: Any = None
        self.most_conflicts = 0  # Beyond these it has overrun its budget, which is no progress.
        self.cut = False
        self._patience, self._allowance = patience, allowance
        self._progress, self._stalled = 0, 0.0
        self._cpu, self._sleeps = time.process_time(), self._count_sleeps()
        signal.signal(signal.SIGALRM, self._tick)
        self._wind_up()

    def stop(self) -> None:
        signal.signal(signal.SIGALRM, signal.SIG_IGN)
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    def _wind_up(self) -> None:
        signal.setitimer(signal.ITIMER_REAL, TICK)
        # A loop that lets no handler run is ended by this one's signal.
        signal.setitimer(signal.ITIMER_VIRTUAL, 2 * self._patience + 0.5)

    def _tick(self, *_: object) -> None:
        cpu, sleeps = time.process_time(), self._count_sleeps()
        spent = cpu - self._cpu
        self._stalled += TICK if sleeps != self._sleeps and spent < TICK / 10 else spent
        self._cpu, self._sleeps = cpu, sleeps
        if self.solver:
            progress = min(self.solver._state.conflicts, self.most_conflicts)
            if progress != self._progress:
                self._progress, self._stalled = progress, 0.0
            if cpu > self._allowance:
                self.cut = True
                self.solver.interrupt()
        if self._stalled > self._patience:
            raise Endless
        self._wind_up()

    @staticmethod
    def _count_sleeps() -> int:
        return resource.getrusage(resource.RUSAGE_SELF).ru_nvcsw


def hurry(solver: Any, learnt_limit: int | None, haste: int) -> Callable[[], None]:
    """A listener that has itself called before every decision."""
    core, state, counted = solver._core, solver._state, 0

    def listen() -> None:
        nonlocal counted
        jump = haste * (state.conflicts - counted)
        core.hurry_search(state, NO_LIMIT if learnt_limit is None else learnt_limit, jump)
        counted = state.conflicts

    return listen


def trace(lines: set[tuple[str, int]], reached: set[tuple[str, int]]) -> None:
    """Note which of `lines` the interpreter runs, until all of a function's have."""
    paths = {str(Path(import_module("base_solver").__path__[0]).parent / p): p for p, _ in lines}
    waiting: dict[object, set[int]] = {}

    def on_line(frame: Any, event: str, _: object) -> Any:
        if event == "line" and frame.f_lineno in waiting[frame.f_code]:
            waiting[frame.f_code].remove(frame.f_lineno)
            reached.add((paths[frame.f_code.co_filename], frame.f_lineno))
        return on_line

    def on_call(frame: Any, *_: object) -> Any:
        code = frame.f_code
        if code not in waiting:
            path = paths.get(code.co_filename)
            waiting[code] = {n for *_, n in code.co_lines() if (path, n) in lines}
        return on_line if waiting[code] else None

    sys.settrace(on_call)


class Batch:
    def __init__(self, batch: Json) -> None:
        self.batch, self.trials = batch, batch["trials"]
        self.mode = {name: batch["mode"] == name for name in ("interpreted", "checked")}
        self.lines = {(path, line) for path, line in batch["lines"]}

    def load(self, _report: Json, _watchdog: Watchdog) -> None:
        vars(import_module("base_solver.native"))["CHECKED"] = self.batch["invariants"]
        self.core = import_module("base_solver.loading").load("core", **self.mode)
        self.library = import_module("base_solver.library")
        self.table = self.library.read_options()
        vars(self.library)["read_options"] = lambda: self.table  # once, not once a trial

    def run(self) -> None:
        patience = self.batch["patience_to_load"]
        if (report := watched(self.load, patience, patience)).get("fault"):
            write_report(0, {**report, "at_import": True})
            return
        faults = 0
        gc.freeze()  # or a collection in a child would copy every page
        for number in range(len(self.trials)):
            if (child := os.fork()) == 0:
                os._exit(self.attempt(number))
            code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            if not Path(f"{number}.json").exists():
                write_report(number, {"exit": code})
                return
            faults += code
            if faults >= MOST_FAULTS or self.spent() > self.batch["allowance"]:
                return

    def attempt(self, number: int) -> int:
        """Returns how many faults it counts as."""
        trial, reached = self.trials[number], set[tuple[str, int]]()
        patience = self.batch["patience"] * (1 + len(trial["clauses"]) / 300)

        def solve(report: Json, watchdog: Watchdog) -> None:
            if self.lines and self.mode["interpreted"]:
                trace(self.lines, reached)
            budget = len(trial["calls"]) * (trial["conflicts"] + 1000)
            watchdog.most_conflicts = 2 * budget * (1 + trial["haste"])
            with Path(f"{number}.proof").open("wb") as proof:
                watchdog.solver = self.library.Solver(
                    **self.mode, proof=proof, binary_proof=False, **self.options(trial)
                )
                ask(watchdog.solver, trial, report)

        report = watched(solve, patience, self.batch["allowance"] / 2)
        sys.settrace(None)
        if self.lines and self.mode["checked"]:
            ran = self.core.line_coverage()
            reached = {line for line in self.lines if ran.get(line)}
        write_report(number, {**report, "reached": sorted(reached)})
        return MOST_FAULTS if report.get("fault") == "Endless" else "fault" in report

    def options(self, trial: Json) -> dict[str, str]:
        """The hack's header has the last word, and the hack may have narrowed or dropped a row."""
        allowed = {"pre": str(self.table["pre"].default)}
        for name, text in trial["options"].items():
            with suppress(KeyError, ValueError):
                self.table[name].parse(text)
                allowed[name] = text
        return {**allowed, **self.batch["options"]}

    @staticmethod
    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def ask(solver: Any, trial: Json, report: Json) -> None:
    clauses, calls = trial["clauses"], trial["calls"]
    is_hurried = trial["learnt_limit"] is not None or trial["haste"]
    if is_hurried and hasattr(solver._core, "hurry_search"):
        solver.on_progress(hurry(solver, trial["learnt_limit"], trial["haste"]))
    named_later = [*clauses[calls[0][0] :], *(assumptions for _, assumptions in calls)]
    for variable in sorted({abs(literal) for each in named_later for literal in each}):
        solver.freeze(variable)
    added = 0
    report["replies"] = []
    for after, assumptions in calls:
        for clause in clauses[added:after]:
            solver.add_clause(clause)
        added, before = after, solver.signature()["conflicts"]
        solver.set_budget(conflicts=trial["conflicts"])
        answer = solver.solve(assumptions)
        literals = [] if answer is None else solver.model() if answer else solver.failed()
        report["signature"] = solver.signature()
        report["replies"].append([answer, literals, report["signature"]["conflicts"] - before])


def watched(work: Callable[[Json, Watchdog], None], patience: float, allowance: float) -> Json:
    report: Json = {}
    watchdog = Watchdog(patience, allowance)
    try:
        try:
            work(report, watchdog)
        finally:
            watchdog.stop()
    except BaseException as error:
        frames = traceback.walk_tb(error.__traceback__)
        report["frames"] = [(frame.f_code.co_filename, line) for frame, line in frames]
        report["fault"], report["message"] = type(error).__name__, str(error)[:300]
    return {**report, "cut": watchdog.cut}


def write_report(number: int, report: Json) -> None:
    Path(f"{number}.json").write_text(json.dumps(report))


if __name__ == "__main__":
    Batch(json.loads(Path("batch.json").read_text())).run()
