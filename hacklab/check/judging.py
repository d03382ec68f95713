"""Judges what the driver reported of a trial. Nothing in a report is taken on trust."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from signal import SIGVTALRM, strsignal
from threading import Event
from typing import Any

import numpy as np

from hacklab.checking.model import model_fault, quick_model
from hacklab.checking.proof import ProofChecker
from hacklab.common.words import Verdict
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.lab.check.findings import Kind
from hacklab.lab.check.lemmas import proof_fault
from hacklab.lab.check.trial import Clauses, Failure, Question, Result, Trial

SHORT_PROOF = 150  # Lines. Beyond this, starting the compiled checker pays.
_MERELY_UNFINISHED = "the proof ends before"
NO_PROGRESS = "The search makes no progress: it is in an endless loop."


def judge(trial: Trial, report: dict[str, Any], proof: Path, cancel: Event) -> Result:
    reached = frozenset((path, line) for path, line in report.get("reached", ()))
    if failure := _ending(report):
        return Result(trial, failure, reached=reached)
    replies = list(zip(trial.calls, report["replies"], strict=True))
    conflicts = sum(spent for _, (*_, spent) in replies) // (1 + trial.haste)
    result = Result(trial, conflicts=conflicts, reached=reached)
    for call, (answer, literals, spent) in replies:
        if answer is None and spent < trial.conflicts and not report["cut"]:
            message = "The solver gave up, although nothing had asked it to stop."
            return replace(result, failure=Failure(Kind.ANSWER, message))
        if fault := _answer_fault(trial.clauses[: call.after], call, answer, literals):
            assumed = " ".join(map(str, call.assumptions))
            when = f"Under the assumptions {assumed}, it" if assumed else "It"
            return replace(result, failure=Failure(Kind.ANSWER, f"{when} answered {fault}."))
    refutes = report["replies"][-1][0] is False
    verdict, reason = _check_proof(trial.clauses, proof, refutes, cancel)
    if verdict is Verdict.WRONG:
        return replace(result, failure=Failure(Kind.PROOF, f"The proof fails: {reason}."))
    return replace(
        result,
        signature=None if report["cut"] else tuple(report["signature"].items()),
        models=sum(answer is True for answer, *_ in report["replies"]),
        proofs=refutes and verdict is Verdict.VERIFIED,
    )


def _ending(report: dict[str, Any]) -> Failure | None:
    if (code := report.get("exit")) == -SIGVTALRM:
        return Failure(Kind.ENDLESS, NO_PROGRESS, costly=True)
    if code is not None:
        how = f"crashed: {strsignal(-code)}" if code < 0 else f"exited with code {code}"
        return Failure(Kind.CRASH, f"The solver {how}.")
    if "fault" not in report:
        return None
    frames = tuple((str(file), int(line or 0)) for file, line in report["frames"])
    frames = tuple(frame for frame in frames if "base_solver/" in frame[0])
    fault, message = report["fault"], report["message"]
    if fault == "Endless":
        return Failure(Kind.ENDLESS, NO_PROGRESS, frames)
    if fault == "AssertionError":
        return Failure(Kind.INVARIANT, f"An invariant fails: {message or 'an assert'}.", frames)
    return Failure(Kind.CRASH, f"{fault}: {message}".rstrip(":. ") + ".", frames)


def _answer_fault(
    clauses: Clauses, call: Question, answer: bool | None, literals: Sequence[int]
) -> str | None:
    if answer is None:
        return None
    if answer:
        if broken := [literal for literal in call.assumptions if literal not in literals]:
            return f"SAT, but the model breaks the assumption {broken[0]}"
        fault = model_fault(Cnf.from_clauses(clauses), np.array(literals, np.int32))
        return fault and f"SAT, but {fault}"
    if strays := sorted({*literals} - {*call.assumptions}):
        return f"UNSAT and blamed {strays[0]}, which was not assumed"
    if quick_model(Cnf.from_clauses([*clauses, *([literal] for literal in literals)])) is None:
        return None
    if not call.assumptions:
        return "UNSAT, but the formula has a model"
    return f"UNSAT and blamed {list(literals)}, but there is a model with these"


def _check_proof(
    clauses: Clauses, proof: Path, refutes: bool, cancel: Event
) -> tuple[Verdict, str]:
    steps = proof.read_bytes().splitlines()
    if len(steps) > SHORT_PROOF:
        instance = proof.with_suffix(".cnf")
        write_dimacs(Cnf.from_clauses(clauses), instance)
        found = ProofChecker(timeout=60).check(instance, proof, cancel=cancel)
        # Without a conflict the checker goes through every step, and names a bad one first.
        if not refutes and found.reason.startswith(_MERELY_UNFINISHED):
            return Verdict.VERIFIED, ""
        if found.verdict is not Verdict.UNVERIFIED:
            return found.verdict, found.reason
    fault = proof_fault(clauses, steps, refutes)
    return (Verdict.WRONG, fault) if fault else (Verdict.VERIFIED, "")
