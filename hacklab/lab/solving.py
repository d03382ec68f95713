"""One solver on one file, in the user's own terminal: no limits, no sandbox, nothing stored."""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO

from hacklab.common.errors import InputError
from hacklab.common.outputs import refuse_to_overwrite
from hacklab.common.scratch import scratch
from hacklab.common.words import Answer, Verdict
from hacklab.formats.solver_output import Output, read_minisat_output, read_output
from hacklab.hacks.spelling import BASE, with_options
from hacklab.lab.bench.plan import cores_for
from hacklab.lab.context import Context, log
from hacklab.lab.request import MOST_SECONDS
from hacklab.running.execution import Command
from hacklab.solvers.portfolio import SHIPPED
from hacklab.solvers.solver import Solver
from hacklab.suites.cache import CleanCopy, copy_of_file
from hacklab.tracks.command import command_for
from hacklab.tracks.judgement import Attempt, Judgement, ProofDuty
from hacklab.tracks.rules.rules import PROOF_FILE, RESULT_FILE, Call
from hacklab.tracks.track import Track, formats_of, many_core_track, track_for

STANDARD_INPUT = "-"
EXIT_CODES = {Answer.SAT: 10, Answer.UNSAT: 20, Answer.OPTIMUM: 30}
_PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class Solving:
    file: Path | str
    solver: str | None = None
    """By default the base, or on several cores the shipped portfolio."""
    options: Mapping[str, str] = field(default_factory=dict)
    track: str | None = None
    proof: Path | None = None
    text_proof: bool = False
    interpreted: bool = False
    explain: bool = False
    cores: int | None = None


@dataclass(frozen=True)
class Solved:
    status: int
    """The solver's exit code, or minus the signal that ended it."""
    judgement: Judgement | None
    """None if the solver had the terminal to itself. A proof is not looked at."""

    @property
    def exit_code(self) -> int:
        found = self.judgement
        if found and found.verdict is Verdict.WRONG:
            return 1
        if found and found.verdict.stands:
            return EXIT_CODES.get(found.answer, 0)
        if self.status in EXIT_CODES.values():
            return 0 if found else self.status
        return self.status if self.status in (0, 2) else 1


def solve(
    context: Context, asked: Solving, out: IO[bytes] | None, started: Callable[[int], object]
) -> Solved:
    """Copy the solver's output to `out`; with None it gets the terminal, as a debugger needs."""
    if asked.proof:
        refuse_to_overwrite(Path(asked.proof), asked.file)
    with scratch() as folder:
        copy, source = _clean_copy(asked.file, formats_of(asked.track), folder)
        spellings = [with_options(asked.solver or BASE, asked.options)]
        cores = cores_for(spellings, asked.track, asked.cores, context.resolver())
        track = track_for([copy.format], many_core_track().name if cores else asked.track)
        _refuse_mismatches(asked, copy, track)
        solver = _solver(context, replace(asked, solver=asked.solver or track.stand_in), cores)
        track.admit(solver)
        if asked.proof and not track.traits.certified and solver.kind != "external":
            cause = f"the base writes no {track.traits.certificate}s."
            raise InputError(cause, "Leave out --proof.")
        proof = bool(asked.proof)
        call = Call(copy.path, folder, MOST_SECONDS, None, cores or 1, 1, proof, solver.directory)
        if asked.proof:
            _open_proof(asked.proof, folder / PROOF_FILE)
        flags = ["-explain"] * asked.explain + ["-no-binary-proof"] * asked.text_proof
        command = command_for(solver, track, track.rules(), call, *flags)
        if out is None:
            with _start(command, folder, None) as child:
                started(child.pid)
            return Solved(child.returncode, None)
        translate = track.translator(source)
        with _start(command, folder, subprocess.PIPE) as child:
            started(child.pid)
            output = _relay(child, solver, folder, out, translate)
        attempt = Attempt(call, track.rules(), ProofDuty.OFF, solver.dialect)
        found = track.judge_output(attempt, output, child.returncode)
        if found.needs_check:
            found = track.check(attempt, found, context.settings.checker)
        return Solved(child.returncode, found)


def _clean_copy(file: Path | str, wanted: Sequence[str], folder: Path) -> tuple[CleanCopy, Path]:
    path, name = Path(file), str(file)
    if name == STANDARD_INPUT or path.is_fifo():
        path, name = folder / "input", "standard input" if name == STANDARD_INPUT else name
        source = sys.stdin.buffer if str(file) == STANDARD_INPUT else Path(file).open("rb")  # noqa: SIM115
        with source, path.open("wb") as spool:
            shutil.copyfileobj(source, spool)
    try:
        copy = copy_of_file(path, wanted)
    except InputError as error:
        raise InputError(error.cause, error.remedy, name, error.line) from None
    warn_about(name, copy.warnings)
    return copy, path


def warn_about(file: str, warnings: Iterable[str]) -> None:
    for warning in warnings:
        log.warning("%s%s %s", file, "," if warning.startswith("line ") else ":", warning)


def _refuse_mismatches(asked: Solving, copy: CleanCopy, track: Track) -> None:
    if copy.format not in track.formats:
        cause = f"the {track.name} track takes no {copy.format} files."
        raise InputError(cause, "Leave out --track and --cores.", asked.file)
    if asked.proof and not track.takes_proofs:
        raise InputError(f"the {track.name} track has no proofs.", "Leave out --proof.")
    if asked.explain and track.traits.many_cores:
        raise InputError("only one search at a time can be explained.", "Leave out --cores.")


def _solver(context: Context, asked: Solving, cores: int) -> Solver:
    interpreted = asked.interpreted or asked.explain
    resolver, usual = (
        context.resolver(),
        SHIPPED if cores and not context.collection.base.other else BASE,
    )
    spelling = with_options(asked.solver or usual, asked.options)
    spelling = resolver.on_cores(spelling, cores) if cores else spelling
    solver = resolver.resolve(spelling, interpreted=interpreted)
    if interpreted and solver.kind == "external":
        cause = f"{solver.name} is an external solver, so it cannot be interpreted or explained."
        raise InputError(cause, "Name the base or a hack.")
    if asked.text_proof and (solver.kind == "external" or context.collection.base.other):
        cause = f"hacklab cannot choose the form of {solver.name}'s proofs."
        raise InputError(cause, "Leave out --text-proof.")
    if asked.proof and not solver.writes_proofs:
        raise InputError(f"{solver.name} writes no proofs.", "Leave out --proof.")
    if not (solver.compiled or interpreted):
        log.warning("%s runs interpreted. `hacklab doctor` says what compiling needs.", spelling)
    return solver


def _open_proof(proof: Path, link: Path) -> None:
    try:
        if not proof.is_fifo():
            proof.open("wb").close()
    except OSError as error:
        cause = f"the proof cannot be written: {error.strerror}."
        raise InputError(cause, "Choose another place.", proof) from None
    link.symlink_to(proof.absolute())


def _start(command: Command, folder: Path, stdout: int | None) -> "subprocess.Popen[bytes]":
    prctl = getattr(ctypes.CDLL(None), "prctl", None)
    return subprocess.Popen(
        command.argv,
        cwd=folder,
        env={**os.environ, **command.env},
        stdin=subprocess.DEVNULL if stdout else None,
        stdout=stdout,
        # With no limit on it, a solver must not outlive a hacklab that is killed.
        preexec_fn=(lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)) if prctl else None,
    )


def _relay(
    child: "subprocess.Popen[bytes]",
    solver: Solver,
    folder: Path,
    out: IO[bytes],
    translate: Callable[[bytes], bytes],
) -> Output:
    """Pass the output on as it comes, in the competition's form, and return what it says."""
    assert child.stdout is not None
    printed, prefix = folder / ".stdout", b"c " if solver.dialect == "minisat" else b""
    try:
        with printed.open("wb") as record:
            for line in child.stdout:
                record.write(line)
                out.write(prefix + translate(line))
                if not line.startswith(b"v "):
                    out.flush()
    except BaseException:
        child.kill()
        raise
    child.wait()
    if not prefix:
        return read_output(printed)
    output = read_minisat_output(printed, folder / RESULT_FILE)
    out.write(f"s {next(iter(output.statuses), 'UNKNOWN')}\n".encode())
    if output.values is not None:
        out.write(f"v {' '.join(map(str, output.values.tolist()))}\n".encode())
    return output
