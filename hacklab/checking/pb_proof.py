"""Has an external checker read a VeriPB proof, and sets its conclusion against the answer."""

import mmap
import re
from dataclasses import replace
from pathlib import Path
from threading import Event

from hacklab.checking.proof import ProofCheck, ProofChecker
from hacklab.common.words import Verdict

_START = b"pseudo-Boolean proof"
_ACCEPTED = re.compile(r"^(?:s VERIFIED\b(.*)|Verification succeeded)", re.MULTILINE)
_REJECTED = re.compile(
    r"^[sc] (?:NOT VERIFIED|INVALID)\b|(?:Verification|Checking) (?:failed|error)", re.MULTILINE
)
_ASSUMPTION = re.compile(rb"^[ \t]*(?:@\S+[ \t]+)?a[ \t]", re.MULTILINE)
_CONCLUSION = re.compile(rb"^[ \t]*conclusion[ \t]+([^\n]*)", re.MULTILINE)
_LOWER_BOUND = re.compile(r"BOUNDS\s+(INF|[-+]?[0-9]+)")
_FOOTER_BYTES = 1 << 24


def is_veripb(proof: Path) -> bool:
    with proof.open("rb") as file:
        return file.read(len(_START)) == _START


def check_pb_proof(
    checker: ProofChecker,
    instance: Path,
    proof: Path,
    optimum: int | None,
    cores: tuple[int, ...] = (),
    cancel: Event | None = None,
) -> ProofCheck:
    """Whether the proof shows that nothing costs less than `optimum`; with None, UNSAT."""
    if not checker.pb_command:
        return ProofCheck(Verdict.UNVERIFIED, "no checker of VeriPB proofs is configured")
    external = replace(checker, command=checker.pb_command)
    printed, execution = external.run(instance, proof, cores, cancel)
    if _REJECTED.search(f"{printed}\n{execution.tail}"):
        verdict, reason = Verdict.WRONG, "the external checker rejects the proof"
    elif accepted := _ACCEPTED.search(printed):
        verdict, reason = _weigh(proof, (accepted[1] or "").strip(), optimum)
    else:
        verdict = Verdict.UNVERIFIED
        reason = f"the external checker {execution.reason} and gave no verdict"
    return ProofCheck(verdict, reason, execution.cpu)


def _weigh(proof: Path, conclusion: str, optimum: int | None) -> tuple[Verdict, str]:
    """A checker accepts any sound proof, also one that shows less than the solver claims."""
    if proof.stat().st_size:
        with proof.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
            if _ASSUMPTION.search(text):
                return Verdict.WRONG, "the proof assumes a constraint by the unchecked rule `a`"
            if not conclusion and (stated := _CONCLUSION.findall(text[-_FOOTER_BYTES:])):
                conclusion = stated[-1].decode(errors="replace").strip()
    lower = _LOWER_BOUND.match(conclusion)
    if optimum is None:
        shown = conclusion.startswith("UNSAT") or bool(lower and lower[1] == "INF")
    else:
        shown = bool(lower and lower[1].removeprefix("+") == str(optimum))
    if shown:
        return Verdict.VERIFIED, "the external checker accepts the proof"
    if not conclusion:
        return Verdict.UNVERIFIED, "the external checker accepts the proof, but names no conclusion"
    return Verdict.WRONG, f"the proof concludes {conclusion[:60]!r}, which is not the answer"
