"""Runs trials through a hack's library: many to a sandbox, and judged outside it."""

import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from threading import Event

from hacklab.common.errors import Cancelled
from hacklab.common.scratch import scratch
from hacklab.lab.check.findings import Kind
from hacklab.lab.check.judging import NO_PROGRESS, judge
from hacklab.lab.check.trial import Failure, Line, Mode, Result, Trial
from hacklab.running.limits import Limits
from hacklab.running.process import Command, Ending, Execution, execute
from hacklab.solvers.build import python_env
from hacklab.solvers.solver import Solver

DRIVER = Path(__file__).with_name("driver.py")
BATCH, SLOW_BATCH = 100, 25  # What follows a failure in its batch is work for nothing.
PATIENCE = 2.0  # CPU seconds without a conflict, on a formula that needs a millisecond.
ALLOWANCE = 30.0  # CPU seconds, after which a very slow hack is spared the rest of a batch.
LIMITS = Limits(cpu=4 * ALLOWANCE, wall=5 * ALLOWANCE, memory_mb=1024, disk_mb=512)


@dataclass(frozen=True)
class Batches:
    solver: Solver
    mode: Mode
    cancel: Event
    lines: Sequence[Line] = ()
    """Those whose running is noted."""

    def run(self, trials: Sequence[Trial], patience: float | None = None) -> Iterator[Result]:
        done, spent = 0, 0.0
        while done < len(trials) and spent < ALLOWANCE:
            batch = trials[done : done + (SLOW_BATCH if self.mode is Mode.INTERPRETED else BATCH)]
            with scratch() as folder:
                execution = self._execute(batch, patience, folder)
                spent += execution.cpu
                for result in self._results(batch, execution, folder):
                    done += 1
                    yield result
        yield from map(Result, trials[done:])

    def _execute(self, trials: Sequence[Trial], patience: float | None, folder: Path) -> Execution:
        batch = {
            "mode": self.mode,
            "options": dict(self.solver.options),
            "lines": () if patience else self.lines,
            "patience": PATIENCE * (patience or 1),
            "allowance": ALLOWANCE,
            "trials": [{**vars(trial), "calls": trial.calls} for trial in trials],
        }
        (folder / "batch.json").write_text(json.dumps(batch))
        tree = self.solver.directory
        command = Command([sys.executable, "-P", str(DRIVER)], python_env(tree), [tree, DRIVER])
        return execute(command, LIMITS, folder, grace=0, cancel=self.cancel)

    def _results(
        self, trials: Sequence[Trial], execution: Execution, folder: Path
    ) -> Iterator[Result]:
        """At least one, for the driver may stop early but never before the first."""
        for number, trial in enumerate(trials):
            if self.cancel.is_set():
                raise Cancelled
            file = folder / f"{number}.json"
            if not file.exists():
                if not (number and execution.succeeded):
                    yield Result(trial, _unreported(execution))
                return
            try:
                report = json.loads(file.read_bytes())
                result = judge(trial, report, file.with_suffix(".proof"), self.cancel)
            except (OSError, ValueError, LookupError, TypeError, AttributeError, OverflowError):
                result = Result(trial, Failure(Kind.CRASH, "The solver's reply cannot be read."))
            yield result


def _unreported(execution: Execution) -> Failure | None:
    """Why the trial under way left no report. A run that mostly lacked a core is not to blame."""
    if execution.ending is Ending.WALL_TIMEOUT and execution.waited > execution.wall / 2:
        return None
    if execution.ending.timed_out:
        return Failure(Kind.ENDLESS, NO_PROGRESS, costly=True)
    last_words = execution.tail.splitlines()[-1:]
    message = ": ".join([f"The solver {execution.reason}", *last_words])
    return Failure(Kind.CRASH, f"{message}.", costly=True)
