"""Checks a proof of unsatisfiability, in a child process with limits of its own."""

import re
import shutil
from collections.abc import Sequence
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
from hacklab.running.cores import memory_quota
from hacklab.running.limits import MB, Limits
from hacklab.running.process import Command, Execution, execute
from hacklab.running.shebang import interpreter_of

SOURCE = Path(__file__).with_name("checker") / "check_proof.cpp"

# CPU seconds for a check, unless the user sets them. The factor is the 2024 competition's.
LEAST_SECONDS = 60.0
TIMES_THE_TIMEOUT = 8
SAVED_PROOF_SECONDS = 40_000.0

_EACH_PAIR = 'while [ $# -gt 0 ]; do "$0" "$1" "$2"; printf "\\nnext\\n"; shift 2; done'
_PLACEHOLDER = re.compile("BENCHNAME|PROOFFILE")
_OWN_REPORT = re.compile(r"^f (.*)\nc (.*)\ns (.*)\n", re.MULTILINE)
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
    no_checker: bool = False
    """This machine has no program that could check it."""
    unfinished: bool = False
    """Every step holds, but they lead to no contradiction."""
    clause: tuple[int, ...] | None = None
    """The first clause of the proof that does not follow, if the checker names one."""


_NO_COMPILER = ProofCheck(
    Verdict.UNVERIFIED, "checking a proof needs a C++ compiler", no_checker=True
)


@dataclass(frozen=True)
class ProofChecker:
    command: tuple[str, ...] = ()
    """An external checker, with BENCHNAME and PROOFFILE or else followed by the two files."""
    timeout: float | None = None
    memory_mb: int | None = None
    """By default, half of the memory that the machine, container or batch job has."""
    pb_command: tuple[str, ...] = ()
    """Like `command`, for VeriPB proofs."""

    @property
    def can_check(self) -> bool:
        """Whether there is an external checker, or a compiler for hacklab's own."""
        return bool(self.command or native.compiler())

    @property
    def limits(self) -> Limits:
        granted_mb = int(min(psutil.virtual_memory().total, memory_quota())) // MB
        return Limits.by_cpu(self.timeout or SAVED_PROOF_SECONDS, self.memory_mb or granted_mb // 2)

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
            return _NO_COMPILER
        printed, execution = self.run(instance, proof, cores, cancel)
        read = _external_result if self.command else _own_result
        return replace(read(printed, execution), cpu=execution.cpu)

    def check_many(
        self, pairs: Sequence[tuple[Path, Path]], cancel: Event | None = None
    ) -> list[ProofCheck]:
        """Instances and their proofs, by hacklab's own checker, in one sandbox and one limit."""
        if not (pairs and (own := replace(self, command=())._template())):
            return [_NO_COMPILER] * len(pairs)
        files = [file.resolve() for pair in pairs for file in pair]
        readable = [Path(own[0]), *{file.parent for file in files}]
        command = Command(
            ["/bin/sh", "-c", _EACH_PAIR, own[0], *map(str, files)], readable=readable
        )
        with scratch() as folder:
            execution = execute(command, self.limits, folder, grace=0, cancel=cancel)
            printed = execution.output.read_text("utf-8", "replace").split("\nnext\n")
        printed += [""] * len(pairs)
        return [_own_result(each, execution) for each in printed[: len(pairs)]]

    def check_qbf(
        self,
        instance: Path,
        proof: Path,
        is_true: bool,
        cores: tuple[int, ...] = (),
        cancel: Event | None = None,
    ) -> ProofCheck:
        """Whether the proof shows a QBF true, or false. An external checker has no part in it."""
        if not (own := replace(self, command=())._template()):
            return _NO_COMPILER
        with_claim = replace(self, command=(*own, "true" if is_true else "false"))
        printed, execution = with_claim.run(instance, proof, cores, cancel)
        return replace(_own_result(printed, execution), cpu=execution.cpu)

    def run(
        self, instance: Path, proof: Path, cores: tuple[int, ...], cancel: Event | None
    ) -> tuple[str, Execution]:
        """What the checker printed, and how it ended."""
        files = {"BENCHNAME": instance.resolve(), "PROOFFILE": proof.resolve()}
        program, *arguments = self._template()
        named = [Path(word) for word in arguments if word.startswith("/") and Path(word).is_file()]
        arguments = [_PLACEHOLDER.sub(lambda name: str(files[name[0]]), word) for word in arguments]
        named += filter(None, [interpreter_of(Path(program))])
        command = Command([program, *arguments], readable=[*files.values(), *named])
        with scratch() as folder:
            execution = execute(command, self.limits, folder, cores=cores, grace=0, cancel=cancel)
            return execution.output.read_text("utf-8", "replace"), execution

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
        interpreter_of(Path(found))  # Refuses a faulty `#!` line.
        if not any(_PLACEHOLDER.search(argument) for argument in arguments):
            arguments += ["BENCHNAME", "PROOFFILE"]
        return (str(Path(found).absolute()), *arguments)


def _own_result(printed: str, execution: Execution) -> ProofCheck:
    """A rejection stands even if a limit then ended the search for an earlier bad step."""
    reports = _OWN_REPORT.findall(printed)
    if not reports:
        return ProofCheck(Verdict.UNVERIFIED, f"the proof checker {execution.reason}")
    fact, reason, status = reports[-1]
    kind, *literals = fact.split() or [""]
    verdict = _OWN_VERDICTS.get(status, Verdict.UNVERIFIED)
    return ProofCheck(
        verdict,
        reason,
        unsupported=status == "UNSUPPORTED",
        unfinished=kind == "unfinished",
        clause=tuple(map(int, literals)) if kind == "clause" else None,
    )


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
