"""Runs a solver as a bench would, one process a file, and lets the track judge it."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Event

from hacklab.check.findings import Kind
from hacklab.check.formulas import TINY
from hacklab.check.judging import NO_PROGRESS
from hacklab.check.trial import Failure, Mode, Result, Signature, Trial
from hacklab.common.scratch import scratch
from hacklab.common.words import Answer, Verdict
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.running.limits import Limits
from hacklab.running.process import Ending, Execution, execute
from hacklab.solvers.solver import Solver
from hacklab.tracks.command import command_for
from hacklab.tracks.judgement import Attempt, Judgement, ProofDuty
from hacklab.tracks.rules.rules import PROOF_FILE, RESULT_FILE, Call
from hacklab.tracks.track import Track
from hacklab.verifiers.model import quick_model

SECONDS = 5.0
MEMORY_MB = 2048
# A Python traceback's line, or a failed C assert's.
_FRAME = re.compile(r'^  File "(.+)", line (\d+)|([^\s:]+):(\d+): .*Assertion', re.MULTILINE)
# A model, or a count as MiniSat, Glucose and CaDiCaL print it, without the rate beside it.
_TELLING = re.compile(rb"^(?:v .*|(?:c )?(?:conflicts|decisions|propagations) *: *\d+)", re.M)


@dataclass(frozen=True)
class Programs:
    solver: Solver
    track: Track
    cancel: Event
    mode: Mode = Mode.PROGRAM
    memory_mb: int | None = None

    def run(self, trials: Sequence[Trial], patience: float | None = None) -> Iterator[Result]:
        for trial in trials:
            cnf = Cnf.from_clauses(trial.clauses)
            with scratch() as folder:
                write_dimacs(cnf, file := folder / "formula.cnf")
                known = None if quick_model(cnf) is None else Answer.SAT
                result = self.run_file(file, known, SECONDS * (patience or 1))
            is_slow = result.failure and result.failure.kind is Kind.ENDLESS and cnf.clauses > TINY
            yield Result(trial) if is_slow else replace(result, trial=trial)

    def run_file(self, file: Path, known: Answer | None, seconds: float = SECONDS) -> Result:
        """Running out of time comes back as `endless`: the caller knows whether it means that."""
        solver, rules = self.solver, self.track.rules()
        duty = ProofDuty.REQUIRED if solver.writes_proofs else ProofDuty.OPTIONAL
        memory_mb = self.memory_mb or MEMORY_MB
        with scratch() as folder:
            # The CPU limit alone decides, so the timeout that the track sees is out of reach.
            call = Call(file, folder, 100 * seconds, memory_mb, solver_folder=solver.directory)
            command = command_for(solver, self.track, rules, call)
            limits = Limits.by_cpu(seconds, memory_mb)
            execution = execute(command, limits, folder, grace=rules.grace, cancel=self.cancel)
            attempt = Attempt(call, rules, duty, solver.dialect, known)
            found = self.track.judge(attempt, execution, cancel=self.cancel)
            verified = found.verdict is Verdict.VERIFIED
            return Result(
                Trial(()),
                _failure(found, execution),
                None if execution.ending.timed_out else _signature(found, execution, folder),
                conflicts=found.signature.get("conflicts", 0),
                models=verified and found.answer is not Answer.UNSAT,
                proofs=verified and found.answer is Answer.UNSAT,
            )


def _failure(found: Judgement, execution: Execution) -> Failure | None:
    if found.verdict is Verdict.WRONG:
        kind = Kind.PROOF if found.check_time else Kind.ANSWER
        return Failure(kind, f"Its answer, {found.answer}, is wrong: {found.reason}.")
    if execution.ending is Ending.WALL_TIMEOUT and execution.waited > execution.wall / 2:
        return None
    if execution.ending.timed_out:
        return Failure(Kind.ENDLESS, NO_PROGRESS)
    lost_member = found.counters.get("lost_members")  # The others may answer all the same.
    if not lost_member and (found.verdict.stands or found.verdict is Verdict.TIMEOUT):
        return None
    if not lost_member and found.verdict is Verdict.UNKNOWN:
        return Failure(Kind.ANSWER, f"It gave no valid answer: {found.reason}.")
    said = execution.errors.read_text(errors="replace")
    frames = tuple((a or c, int(b or d)) for a, b, c, d in _FRAME.findall(said))
    what = "A solver of the portfolio crashed" if lost_member else f"The solver {execution.reason}"
    message = ": ".join([what, *execution.tail.splitlines()[-1:]])
    costly = found.verdict is Verdict.MEMOUT
    return Failure(Kind.CRASH, f"{message.rstrip('.')}.", frames, costly)


def _signature(found: Judgement, execution: Execution, folder: Path) -> Signature:
    """For a solver that prints none, its counts, model and proof show which search it made."""
    if found.signature:
        return tuple(found.signature.items())
    said = _TELLING.findall(execution.output.read_bytes())
    files = (folder / name for name in (PROOF_FILE, RESULT_FILE))
    said += [file.read_bytes() for file in files if file.is_file()]
    return (("digest", int.from_bytes(hashlib.sha256(b"\n".join(said)).digest())),)
