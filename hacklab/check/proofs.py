"""Verifies the proofs that one batch of trials wrote: short ones here, and long ones together."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from threading import Event

from hacklab.check.lemmas import UNFINISHED, proof_fault, underived
from hacklab.check.trial import Trial
from hacklab.common.scratch import scratch
from hacklab.common.words import Verdict
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.verifiers.proof import ProofCheck, ProofChecker

SHORT_PROOF = 150  # Lines. Beyond this, the compiled checker pays.
LONGEST_IN_PYTHON = 20_000
BYTES_PER_SECOND = 100_000
MOST_REMEMBERED = 100_000

# Every build that makes the same search writes the same proof, which is verified only once.
_verified: dict[bytes, bool] = {}
"""By a hash of formula and proof: whether it is known to reach a contradiction."""


class Proofs:
    def __init__(self, trials: Sequence[Trial], folder: Path, cancel: Event) -> None:
        self._trials, self._folder, self._cancel = trials, folder, cancel

    def verdict(self, number: int, refutes: bool) -> tuple[Verdict, str]:
        """With what is wrong, if anything. With `refutes` it has to reach a contradiction."""
        key, lines = self._about(number)
        if key in _verified and (_verified[key] or not refutes):
            return Verdict.VERIFIED, ""
        verdict, fault = Verdict.UNVERIFIED, ""
        if lines > SHORT_PROOF and (found := self._long.get(number)):
            verdict, fault = _read(found, refutes)
        if verdict is Verdict.UNVERIFIED and lines <= LONGEST_IN_PYTHON:
            steps = self._file(number).read_bytes().splitlines()
            fault = proof_fault(self._trials[number].clauses, steps, refutes) or ""
            verdict = Verdict.WRONG if fault else Verdict.VERIFIED
        if verdict is Verdict.VERIFIED and len(_verified) < MOST_REMEMBERED:
            _verified[key] = refutes
        return verdict, fault

    def _file(self, number: int) -> Path:
        return self._folder / f"{number}.proof"

    def _about(self, number: int) -> tuple[bytes, int]:
        text = self._file(number).read_bytes()
        digest = hashlib.sha256(repr(self._trials[number].clauses).encode())
        digest.update(text)
        return digest.digest(), text.count(b"\n")

    @cached_property
    def _long(self) -> dict[int, ProofCheck]:
        """Setting up the checker's sandbox takes longer than most of these checks."""
        about = {n: self._about(n) for n in range(len(self._trials)) if self._file(n).is_file()}
        numbers = [
            number
            for number, (key, lines) in about.items()
            if lines > SHORT_PROOF and key not in _verified
        ]
        size = sum(self._file(number).stat().st_size for number in numbers)
        checker = ProofChecker(timeout=60 + size / BYTES_PER_SECOND)
        with scratch() as folder:
            pairs = [(folder / f"{number}.cnf", self._file(number)) for number in numbers]
            for number, (instance, _) in zip(numbers, pairs, strict=True):
                write_dimacs(Cnf.from_clauses(self._trials[number].clauses), instance)
            return dict(zip(numbers, checker.check_many(pairs, self._cancel), strict=True))


def _read(found: ProofCheck, refutes: bool) -> tuple[Verdict, str]:
    # Without a contradiction the checker goes through every step, and names a bad one first.
    if found.unfinished:
        return (Verdict.WRONG, UNFINISHED) if refutes else (Verdict.VERIFIED, "")
    if found.clause is not None:
        return found.verdict, underived(found.clause)
    return found.verdict, f"Its proof fails: {found.reason}."
