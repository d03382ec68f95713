"""Judges what the driver reported of a trial. Nothing in a report is taken on trust."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from signal import SIGVTALRM, strsignal
from typing import Any

import numpy as np

from hacklab.check.findings import Kind
from hacklab.check.trial import Clauses, Failure, Question, Result, Trial
from hacklab.common.words import Verdict
from hacklab.formats.dimacs import Cnf
from hacklab.verifiers.model import model_fault, quick_model

NO_PROGRESS = "The search makes no progress: it sleeps, or is in an endless loop."
NO_START = "It makes no progress while it is imported: it sleeps, or is in an endless loop."


def judge(
    trial: Trial, report: dict[str, Any], check_proof: Callable[[bool], tuple[Verdict, str]]
) -> Result:
    """`check_proof` is told whether the proof has to reach a contradiction."""
    reached = frozenset((path, line) for path, line in report.get("reached", ()))
    if failure := _ending(report):
        return Result(trial, replace(failure, at_import="at_import" in report), reached=reached)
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
    verdict, reason = check_proof(refutes)
    if verdict is Verdict.WRONG:
        return replace(result, failure=Failure(Kind.PROOF, reason))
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
        return Failure(Kind.ENDLESS, NO_START if "at_import" in report else NO_PROGRESS, frames)
    if fault == "AssertionError":
        return Failure(
            Kind.INVARIANT,
            f"A condition that must always hold is broken: {message or 'an assert fails'}.",
            frames,
        )
    return Failure(Kind.CRASH, f"{fault}: {message}".rstrip(":. ") + ".", frames, error=fault)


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
        return f"UNSAT and named {strays[0]} as a failed assumption, which was not assumed"
    if quick_model(Cnf.from_clauses([*clauses, *([literal] for literal in literals)])) is None:
        return None
    if not call.assumptions:
        return "UNSAT, but the formula has a model"
    return f"UNSAT because of the assumptions {list(literals)}, but a model satisfies them"
