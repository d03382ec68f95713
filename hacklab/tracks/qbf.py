"""The QBF track: is a quantified formula true (SAT) or false (UNSAT)? Only a proof shows either."""

import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.scratch import scratch
from hacklab.common.traits import Traits
from hacklab.common.words import Answer, Verdict
from hacklab.formats.qbf_output import TRUE, as_s_line, qbf_statuses, traced_status
from hacklab.formats.qdimacs import Qbf, read_qdimacs, write_qdimacs
from hacklab.formats.solver_output import Output, read_output
from hacklab.tracks.answers import claim
from hacklab.tracks.judgement import Attempt, Judgement
from hacklab.tracks.proofs import after_check, as_checked, awaiting_check, without_proof
from hacklab.tracks.rules.rules import Rules
from hacklab.tracks.track import Track
from hacklab.verifiers.proof import ProofChecker, plain_file

_TRUTH = {Answer.SAT: "true", Answer.UNSAT: "false"}


class QbfTrack(Track):
    name = "qbf"
    formats = ("qdimacs",)
    stand_in = "depqbf"
    traits = Traits(certified=False, has_models=False)

    def judge_output(self, attempt: Attempt, output: Output, exit_code: int | None) -> Judgement:
        claimed = _claim(output, attempt.rules, exit_code)
        if not claimed.verdict.stands:
            return claimed
        if attempt.known and attempt.known is not claimed.answer:
            reason = f"it answered {claimed.answer}, but the formula is {_TRUTH[attempt.known]}"
            return replace(claimed, verdict=Verdict.WRONG, reason=reason)
        return awaiting_check(claimed.answer, attempt, output)

    def check(
        self,
        attempt: Attempt,
        judgement: Judgement,
        checker: ProofChecker,
        *,
        cores: tuple[int, ...] = (),
        cancel: threading.Event | None = None,
    ) -> Judgement:
        assert judgement.proof
        found = checker.for_run(attempt.call.timeout).check_qbf(
            attempt.call.instance, judgement.proof, judgement.answer is Answer.SAT, cores, cancel
        )
        return after_check(judgement, found, attempt)

    def verify(
        self,
        instance: Path,
        rules: Rules,
        *,
        output: Path | None = None,
        exit_code: int | None = None,
        proof: Path | None = None,
        checker: ProofChecker | None = None,
    ) -> tuple[Judgement, tuple[str, ...]]:
        if output is None and proof is None:
            raise InputError("there is nothing to verify.", "Give --output FILE or --proof FILE.")
        qbf, answer = read_qdimacs(instance), None
        if output is not None:
            printed = read_output(output)
            claimed = _claim(printed, rules, exit_code)
            if not claimed.verdict.stands:
                return claimed, qbf.warnings
            answer = claimed.answer
            proof = proof or (output if printed.shows_proof and output.is_file() else None)
            if proof is None:
                return without_proof(answer, rules), qbf.warnings
        assert proof
        return _verify_proof(qbf, answer, proof, checker or ProofChecker()), qbf.warnings

    def translator(self, source: Path) -> Callable[[bytes], bytes]:
        return as_s_line


def _claim(output: Output, rules: Rules, exit_code: int | None) -> Judgement:
    return claim(replace(output, statuses=qbf_statuses(output, exit_code)), rules, exit_code)


def _verify_proof(qbf: Qbf, answer: Answer | None, proof: Path, checker: ProofChecker) -> Judgement:
    """A proof by itself claims what its last line says; without one, that `qbf` is false."""
    with scratch() as folder:
        clean, plain = folder / "instance.qdimacs", plain_file(proof, folder)
        write_qdimacs(qbf, clean)
        answer = answer or (Answer.SAT if traced_status(plain) == TRUE else Answer.UNSAT)
        return as_checked(answer, checker.check_qbf(clean, plain, answer is Answer.SAT))


TRACK = QbfTrack()
