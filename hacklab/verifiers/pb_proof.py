"""Checks a VeriPB proof, and sets its conclusion against the answer."""

import mmap
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from threading import Event

from hacklab.common import native
from hacklab.common.scratch import scratch
from hacklab.common.words import Verdict
from hacklab.formats.opb_writer import write_opb
from hacklab.formats.pb_problem import PbProblem, Term
from hacklab.running.process import Execution
from hacklab.verifiers.proof import ProofCheck, ProofChecker, plain_file

SOURCE = Path(__file__).with_name("veripb_checker") / "check_veripb.cpp"

_NAME = re.compile(r"[A-Za-z_][\w\[\]{}^-]*", re.ASCII)
_OWN_REPORT = re.compile(r"^c (.*)\ns (.*)\n", re.MULTILINE)
_ACCEPTED = re.compile(r"^(?:s VERIFIED\b(.*)|Verification succeeded)", re.MULTILINE)
_REJECTED = re.compile(
    r"^[sc] (?:NOT VERIFIED|INVALID)\b|(?:Verification|Checking) (?:failed|error)", re.MULTILINE
)
_ASSUMPTION = re.compile(rb"^[ \t]*(?:@\S+[ \t]+)?a[ \t]", re.MULTILINE)
_CONCLUSION = re.compile(rb"^[ \t]*conclusion[ \t]+([^\n]*)", re.MULTILINE)
_LOWER_BOUND = re.compile(r"BOUNDS\s+(INF|[-+]?[0-9]+)")
_FOOTER_BYTES = 1 << 24


def outside_the_format(problem: PbProblem) -> str:
    """Why no VeriPB proof can be about this problem; empty if one can."""
    if problem.weighted:
        return "VeriPB proofs cannot express the soft constraints of WBO"
    if any(problem.products()):
        return "VeriPB proofs cannot express products of variables"
    return ""


def check_pb_proof(
    checker: ProofChecker,
    instance: Path,
    proof: Path,
    optimum: int | None,
    cores: tuple[int, ...] = (),
    cancel: Event | None = None,
) -> ProofCheck:
    """Whether the proof shows that nothing costs less than `optimum`; with None, UNSAT.

    `instance` is a clean copy, or what `check_saved_pb_proof` writes.
    """
    own = None if checker.pb_command else native.compiled(SOURCE)
    if not (own or checker.pb_command):
        return ProofCheck(Verdict.UNVERIFIED, "checking a proof needs a C++ compiler")
    program = replace(checker, command=checker.pb_command or (str(own),))
    printed, execution = program.run(instance, proof, cores, cancel)
    read = _own_result if own else _external_result
    return replace(read(printed, execution, proof, optimum), cpu=execution.cpu)


def check_saved_pb_proof(
    checker: ProofChecker, problem: PbProblem, instance: Path, proof: Path, optimum: int | None
) -> ProofCheck:
    """A user's proof is about their own file, or about the clean copy that a solver was given."""
    with scratch() as folder, scratch() as other:
        proof, stated, clean = plain_file(proof, other), folder / "stated.opb", folder / "clean.opb"
        if checker.pb_command:
            stated = plain_file(instance, folder)
        elif _can_be_stated(problem):
            stated.write_text("".join(_stated_lines(problem)), "ascii")
        else:
            write_opb(problem, stated)
        first = check_pb_proof(checker, stated, proof, optimum)
        if first.verdict is not Verdict.WRONG:
            return first
        write_opb(problem, clean)
        second = check_pb_proof(checker, clean, proof, optimum)
        return first if second.verdict is Verdict.WRONG else second


def _can_be_stated(problem: PbProblem) -> bool:
    has_unequal = any(constraint.relation == "!=" for constraint in problem.constraints)
    return not has_unequal and all(map(_NAME.fullmatch, problem.names))


def _stated_lines(problem: PbProblem) -> Iterator[str]:
    """With the file's own names and ids, in the few forms that hacklab's checker reads."""

    def spelt(terms: Sequence[Term], sign: int) -> str:
        return " ".join(
            f"{sign * weight} {'~' * (literal < 0)}{problem.names[abs(literal) - 1]}"
            for weight, (literal,) in terms
        )

    if problem.objective is not None:
        yield f"min: {spelt(problem.objective, -1 if problem.maximise else 1)} ;\n"
    for terms, relation, bound, _ in problem.constraints:
        sign = -1 if relation in ("<", "<=") else 1
        degree = sign * bound + (relation in ("<", ">"))
        yield f"{spelt(terms, sign)} {'=' if relation == '=' else '>='} {degree} ;\n"


def _own_result(printed: str, execution: Execution, _: Path, optimum: int | None) -> ProofCheck:
    if accepted := _ACCEPTED.search(printed):
        return _compared(accepted[1].strip(), optimum, "the VeriPB proof shows it")
    if not (report := _OWN_REPORT.search(printed)):
        return ProofCheck(Verdict.UNVERIFIED, f"the proof checker {execution.reason}")
    reason, status = report.groups()
    if status == "UNSUPPORTED":
        reason = f"the proof uses {reason}, which hacklab does not check"
    verdict = Verdict.WRONG if status == "NOT VERIFIED" else Verdict.UNVERIFIED
    return ProofCheck(verdict, reason, unsupported=status == "UNSUPPORTED")


def _external_result(
    printed: str, execution: Execution, proof: Path, optimum: int | None
) -> ProofCheck:
    if _REJECTED.search(f"{printed}\n{execution.tail}"):
        return ProofCheck(Verdict.WRONG, "the external checker rejects the proof")
    if not (accepted := _ACCEPTED.search(printed)):
        reason = f"the external checker {execution.reason} and gave no verdict"
        return ProofCheck(Verdict.UNVERIFIED, reason)
    conclusion = (accepted[1] or "").strip()
    if proof.stat().st_size:
        with proof.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
            if _ASSUMPTION.search(text):
                reason = "the proof assumes a constraint by the unchecked rule `a`"
                return ProofCheck(Verdict.WRONG, reason)
            if not conclusion and (stated := _CONCLUSION.findall(text[-_FOOTER_BYTES:])):
                conclusion = stated[-1].decode(errors="replace").strip()
    if not conclusion:
        reason = "the external checker accepts the proof, but names no conclusion"
        return ProofCheck(Verdict.UNVERIFIED, reason)
    return _compared(conclusion, optimum, "the external checker accepts the proof")


def _compared(conclusion: str, optimum: int | None, if_shown: str) -> ProofCheck:
    """A checker accepts any sound proof, also one that shows less than the solver claims."""
    lower = _LOWER_BOUND.match(conclusion)
    if optimum is None:
        shown = conclusion.startswith("UNSAT") or bool(lower and lower[1] == "INF")
    else:
        shown = bool(lower and lower[1].removeprefix("+") == str(optimum))
    if shown:
        return ProofCheck(Verdict.VERIFIED, if_shown)
    reason = f"the proof concludes {conclusion[:60]!r}, which is not the answer"
    return ProofCheck(Verdict.WRONG, reason)
