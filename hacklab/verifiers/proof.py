"""Checks a proof of unsatisfiability, in a child process with limits of its own."""

import re
import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Event

import psutil

from hacklab.common import native
from hacklab.common.errors import InputError
from hacklab.common.scratch import scratch
from hacklab.common.words import Verdict
from hacklab.formats.blocks import read_blocks
from hacklab.formats.compression import is_packed, open_plain
from hacklab.formats.text import is_marked
from hacklab.running.limits import MB, Limits
from hacklab.running.process import Command, Execution, execute

SOURCE = Path(__file__).with_name("checker") / "check_proof.cpp"

# CPU seconds for a check, unless the user sets them. The factor is the 2024 competition's.
LEAST_SECONDS = 60.0
TIMES_THE_TIMEOUT = 8
SAVED_PROOF_SECONDS = 40_000.0

_PLACEHOLDER = re.compile("BENCHNAME|PROOFFILE")
_OWN_REPORT = re.compile(r"^c (.*)\ns (.*)\n", re.MULTILINE)
_ACCEPTED = re.compile(r"^[sc] VERIFIED(?: UNSAT)?\s*$", re.MULTILINE)
_REJECTED = re.compile(r"^[sc] (?:NOT VERIFIED|INVALID)\b", re.MULTILINE)
_OWN_VERDICTS = {"VERIFIED": Verdict.VERIFIED, "NOT VERIFIED": Verdict.WRONG}


@dataclass(frozen=True)
class ProofCheck:
    verdict: Verdict
    """`verified`, `wrong`, or `unverified` if the check could not tell."""
    reason: str
    cpu: float = 0.0
    unsupported: bool = False
    """The file is in a format that is not checked, so it is as good as no proof."""


@dataclass(frozen=True)
class ProofChecker:
    command: tuple[str, ...] = ()
    """An external checker, with BENCHNAME and PROOFFILE or else followed by the two files."""
    timeout: float | None = None
    memory_mb: int | None = None
    """By default, half of the machine's memory."""
    pb_command: tuple[str, ...] = ()
    """Like `command`, for VeriPB proofs, of which hacklab has no checker of its own."""

    def for_run(self, timeout: float) -> "ProofChecker":
        """This checker, with a time limit to suit a run that had `timeout` seconds."""
        suited = max(LEAST_SECONDS, TIMES_THE_TIMEOUT * timeout)
        return replace(self, timeout=self.timeout or suited)

    def prepare(self) -> None:
        """Build or find the program now, so that neither a compiler nor an error meets a run."""
        self._template()
        if self.pb_command:
            replace(self, command=self.pb_command)._template()

    def check(
        self, instance: Path, proof: Path, cores: tuple[int, ...] = (), cancel: Event | None = None
    ) -> ProofCheck:
        """Check a proof as a solver wrote it. `instance` is a clean copy."""
        if not self._template():
            return ProofCheck(Verdict.UNVERIFIED, "checking a proof needs a C++ compiler")
        printed, execution = self.run(instance, proof, cores, cancel)
        read = _external_result if self.command else _own_result
        return replace(read(printed, execution), cpu=execution.cpu)

    def run(
        self, instance: Path, proof: Path, cores: tuple[int, ...], cancel: Event | None
    ) -> tuple[str, Execution]:
        """What the checker printed, and how it ended."""
        files = {"BENCHNAME": instance.resolve(), "PROOFFILE": proof.resolve()}
        program, *arguments = self._template()
        named = [Path(word) for word in arguments if word.startswith("/") and Path(word).is_file()]
        arguments = [_PLACEHOLDER.sub(lambda name: str(files[name[0]]), word) for word in arguments]
        command = Command([program, *arguments], readable=[*files.values(), *named])
        memory_mb = self.memory_mb or psutil.virtual_memory().total // MB // 2
        limits = Limits.by_cpu(self.timeout or SAVED_PROOF_SECONDS, memory_mb)
        with scratch() as folder:
            execution = execute(command, limits, folder, cores=cores, grace=0, cancel=cancel)
            return execution.output.read_text(errors="replace"), execution

    def check_saved(self, instance: Path, proof: Path) -> ProofCheck:
        """Check a proof as a user saved it: it may be compressed, or in another encoding."""
        with scratch() as folder:
            return self.check(instance, plain_file(proof, folder))

    def _template(self) -> tuple[str, ...]:
        if not self.command:
            program = native.compiled(SOURCE)
            return (str(program), "BENCHNAME", "PROOFFILE") if program else ()
        name, *arguments = self.command
        if not (found := shutil.which(name)):
            cause = f"the proof checker {name!r} is not a program that can be run."
            raise InputError(cause, "Install it, or give its full path.")
        if not any(_PLACEHOLDER.search(argument) for argument in arguments):
            arguments += ["BENCHNAME", "PROOFFILE"]
        return (str(Path(found).absolute()), *arguments)


def _own_result(printed: str, execution: Execution) -> ProofCheck:
    """A rejection stands even if a limit then ended the search for an earlier bad step."""
    reports = _OWN_REPORT.findall(printed)
    if not reports:
        return ProofCheck(Verdict.UNVERIFIED, f"the proof checker {execution.reason}")
    reason, status = reports[-1]
    verdict = _OWN_VERDICTS.get(status, Verdict.UNVERIFIED)
    return ProofCheck(verdict, reason, unsupported=status == "UNSUPPORTED")


def _external_result(printed: str, execution: Execution) -> ProofCheck:
    """Only the printed verdict counts: drat-trim's exit code is 0 on a timeout, and more."""
    if _REJECTED.search(printed):
        return ProofCheck(Verdict.WRONG, "the external checker rejects the proof")
    if _ACCEPTED.search(printed):
        return ProofCheck(Verdict.VERIFIED, "the external checker accepts the proof")
    reason = f"the external checker {execution.reason} and gave no verdict"
    return ProofCheck(Verdict.UNVERIFIED, reason)


def plain_file(path: Path, folder: Path) -> Path:
    """`path` itself if a checker can read it, or else a copy in `folder` that it can."""
    with open_plain(path) as stream:
        if not is_packed(stream) and path.is_file():
            plain = path
        else:
            plain = folder / "unpacked"
            with plain.open("wb") as copy:
                shutil.copyfileobj(stream, copy)
    with plain.open("rb") as file:
        if not is_marked(file.read(4)):
            return plain
    recoded = folder / "recoded"
    with recoded.open("wb") as copy:
        copy.writelines(read_blocks(plain))
    return recoded
