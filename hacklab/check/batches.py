"""Runs trials through a hack's library: many to a sandbox, and judged outside it."""

import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from pathlib import Path
from threading import Event

from hacklab.check.findings import Kind
from hacklab.check.judging import NO_PROGRESS, judge
from hacklab.check.proofs import Proofs
from hacklab.check.trial import Failure, Line, Mode, Result, Trial
from hacklab.common.errors import Cancelled
from hacklab.common.scratch import scratch
from hacklab.running.limits import Limits
from hacklab.running.process import Command, Ending, Execution, execute
from hacklab.solvers.build.own_base import python_env
from hacklab.solvers.solver import Solver

DRIVER = Path(__file__).with_name("driver.py")
# What follows a failure in its batch is work for nothing.
BATCH, SLOW_BATCH, BATCH_WORK = 150, 40, 150_000
PATIENCE = 2.0  # CPU seconds without a conflict, on a formula that needs a millisecond.
PATIENCE_TO_LOAD = 5.0
ALLOWANCE = 30.0  # CPU seconds, after which a very slow hack is spared the rest of a batch.
MEGABYTES = 1024  # of memory, and of proofs
USUAL_WORK = 100_000  # Clauses and conflicts. A trial with more gets more time and room.


@dataclass(frozen=True)
class Batches:
    solver: Solver
    mode: Mode
    cancel: Event
    lines: Sequence[Line] = ()
    """Those whose running is noted."""
    invariants: bool = True
    """Whether the interpreter checks them."""

    def run(self, trials: Sequence[Trial], patience: float | None = None) -> Iterator[Result]:
        done, spent = 0, 0.0
        while done < len(trials) and spent < _allowance(trials):
            batch = self._next_batch(trials[done:])
            with scratch() as folder:
                execution = self._execute(batch, patience, folder)
                spent += execution.cpu
                for result in self._results(batch, execution, folder):
                    done += 1
                    yield result
        yield from map(Result, trials[done:])

    def _next_batch(self, trials: Sequence[Trial]) -> Sequence[Trial]:
        most = SLOW_BATCH if self.mode is Mode.INTERPRETED else BATCH
        work = accumulate(len(each.clauses) + each.conflicts for each in trials[:most])
        return trials[: max(1, sum(total <= BATCH_WORK for total in work))]

    def _execute(self, trials: Sequence[Trial], patience: float | None, folder: Path) -> Execution:
        batch = {
            "mode": self.mode,
            "options": dict(self.solver.options),
            "lines": () if patience else self.lines,
            "patience": PATIENCE * (patience or 1),
            "patience_to_load": PATIENCE_TO_LOAD,
            "allowance": (allowance := _allowance(trials)),
            "invariants": self.invariants,
            "trials": [
                {**each.how, "clauses": each.clauses, "calls": each.calls} for each in trials
            ],
        }
        (folder / "batch.json").write_text(json.dumps(batch))
        tree = self.solver.directory
        command = Command([sys.executable, "-P", str(DRIVER)], python_env(tree), [tree, DRIVER])
        megabytes = int(MEGABYTES * allowance / ALLOWANCE)
        limits = Limits(
            cpu=4 * allowance, wall=5 * allowance, memory_mb=megabytes, disk_mb=megabytes
        )
        return execute(command, limits, folder, grace=0, cancel=self.cancel)

    def _results(
        self, trials: Sequence[Trial], execution: Execution, folder: Path
    ) -> Iterator[Result]:
        """At least one, for the driver may stop early but never before the first."""
        proofs = Proofs(trials, folder, self.cancel)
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
                result = judge(trial, report, partial(proofs.verdict, number))
            except (OSError, ValueError, LookupError, TypeError, AttributeError, OverflowError):
                result = Result(trial, Failure(Kind.CRASH, "The solver's answer cannot be read."))
            yield result


def _allowance(trials: Sequence[Trial]) -> float:
    most = max(len(each.clauses) + each.conflicts for each in trials)
    return ALLOWANCE * max(1, most / USUAL_WORK)


def _unreported(execution: Execution) -> Failure | None:
    """Why the trial under way left no report. A run that mostly lacked a core is not to blame."""
    if execution.ending is Ending.WALL_TIMEOUT and execution.waited > execution.wall / 2:
        return None
    if execution.ending.timed_out:
        return Failure(Kind.ENDLESS, NO_PROGRESS, costly=True)
    last_words = execution.tail.splitlines()[-1:]
    message = ": ".join([f"The solver {execution.reason}", *last_words])
    return Failure(Kind.CRASH, f"{message}.", costly=True)
