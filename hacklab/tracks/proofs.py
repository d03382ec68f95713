"""What an answer is worth that only a proof can back, for the tracks of CNF and of QBF."""

from dataclasses import replace

from hacklab.common.words import Answer, Verdict
from hacklab.formats.solver_output import Output
from hacklab.tracks.judgement import Attempt, Judgement, ProofDuty
from hacklab.tracks.rules.rules import PROOF_FILE, Rules
from hacklab.verifiers.proof import ProofCheck

_NOT_WHOLE = (
    "its output holds no whole proof, and a run keeps only 1 MiB of output; "
    "end its command with `> PROOFFILE` to have a printed proof checked in full"
)


def awaiting_check(answer: Answer, attempt: Attempt, output: Output) -> Judgement:
    """The judgement until the proof has been checked, or the final one if there is no proof."""
    if attempt.duty is ProofDuty.OFF:
        return Judgement(answer, Verdict.UNVERIFIED, "no proof was checked")
    file = attempt.call.folder / PROOF_FILE
    printed = output.path if output.shows_proof and attempt.duty is ProofDuty.OPTIONAL else None
    if not (proof := file if file.is_file() else printed):
        return without_proof(answer, attempt.rules, attempt.duty)
    reason = "its proof is not checked"
    return Judgement(answer, Verdict.UNVERIFIED, reason, needs_check=True, proof=proof)


def after_check(judgement: Judgement, found: ProofCheck, attempt: Attempt) -> Judgement:
    verdict, reason, proof = found.verdict, found.reason, judgement.proof
    missing = without_proof(judgement.answer, attempt.rules, attempt.duty)
    assert proof
    # An empty file proves a formula that propagation refutes. Otherwise it is no proof at all.
    if (verdict is Verdict.WRONG or found.unsupported) and not proof.stat().st_size:
        verdict, reason = missing.verdict, missing.reason
    elif verdict is Verdict.WRONG and proof.name != PROOF_FILE:
        verdict, reason = missing.verdict, _NOT_WHOLE
    elif found.unsupported:
        verdict = missing.verdict
    elif verdict is Verdict.UNVERIFIED and attempt.rules.needs_proof:
        verdict = Verdict.UNKNOWN
    return replace(
        judgement,
        verdict=verdict,
        reason=reason,
        needs_check=False,
        proof=None,
        certifiable=not found.no_checker,
        check_time=found.cpu,
    )


def without_proof(answer: Answer, rules: Rules, duty: ProofDuty = ProofDuty.OPTIONAL) -> Judgement:
    if duty is ProofDuty.REQUIRED:
        reason = f"it answered {answer} without the proof that it was asked for"
    elif rules.needs_proof:
        reason = f"it answered {answer} without the proof {rules.name} needs"
    else:
        return Judgement(answer, Verdict.UNVERIFIED, "there is no proof")
    return Judgement(answer, Verdict.UNKNOWN, reason)


def as_checked(answer: Answer, found: ProofCheck) -> Judgement:
    """The judgement on a proof that the user gave."""
    return Judgement(answer, found.verdict, found.reason, check_time=found.cpu)
