"""The main track: is a CNF formula satisfiable? SAT is shown by a model, and UNSAT by a proof."""

import threading
from dataclasses import replace
from pathlib import Path

from hacklab.checking.model import model_fault, quick_model
from hacklab.checking.proof import ProofChecker
from hacklab.common.errors import InputError
from hacklab.common.scratch import scratch
from hacklab.common.words import Answer, Verdict
from hacklab.formats.dimacs import Cnf, read_dimacs, write_dimacs
from hacklab.formats.solver_output import Output, read_output
from hacklab.tracks.claims import claim, values_fault
from hacklab.tracks.judgement import Attempt, Judgement, ProofDuty
from hacklab.tracks.rules.rules import PROOF_FILE, Rules
from hacklab.tracks.track import Track


class SatTrack(Track):
    name = "sat"
    formats = ("cnf",)

    @property
    def default_suite(self) -> str:
        return "quick"

    def judge_output(self, attempt: Attempt, output: Output, exit_code: int | None) -> Judgement:
        claimed = claim(output, attempt.rules, exit_code)
        if not claimed.verdict.stands:
            return claimed
        if claimed.answer is Answer.SAT:
            return judge_model(read_dimacs(attempt.call.instance), output, attempt.rules)
        if attempt.known is Answer.SAT:
            return _unsat(Verdict.WRONG, "it answered UNSAT, but the instance is satisfiable")
        if attempt.duty is ProofDuty.OFF:
            return _unsat(Verdict.UNVERIFIED, "no proof was asked for")
        if not (attempt.call.folder / PROOF_FILE).is_file():
            return _without_proof(attempt.rules, attempt.duty)
        return replace(_unsat(Verdict.UNVERIFIED, "its proof is not checked"), needs_check=True)

    def check(
        self,
        attempt: Attempt,
        judgement: Judgement,
        checker: ProofChecker,
        *,
        cores: tuple[int, ...] = (),
        cancel: threading.Event | None = None,
    ) -> Judgement:
        call = attempt.call
        proof = call.folder / PROOF_FILE
        found = checker.for_run(call.timeout).check(call.instance, proof, cores, cancel)
        verdict, reason = found.verdict, found.reason
        # An empty file proves a formula that propagation refutes. Otherwise it is no proof at all.
        if verdict is Verdict.WRONG and not proof.stat().st_size:
            missing = _without_proof(attempt.rules, attempt.duty)
            verdict, reason = missing.verdict, missing.reason
        elif found.unsupported:
            verdict = _without_proof(attempt.rules, attempt.duty).verdict
        elif verdict is Verdict.UNVERIFIED and attempt.rules.needs_proof:
            verdict = Verdict.UNKNOWN
        return replace(
            judgement, verdict=verdict, reason=reason, needs_check=False, check_time=found.cpu
        )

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
        cnf = read_dimacs(instance)
        if output is not None:
            printed = read_output(output)
            claimed = claim(printed, rules, exit_code)
            if not claimed.verdict.stands:
                return claimed, cnf.warnings
            if claimed.answer is Answer.SAT:
                return judge_model(cnf, printed, rules), cnf.warnings
        if proof is not None:
            return _verify_proof(cnf, proof, checker or ProofChecker()), cnf.warnings
        if quick_model(cnf) is not None:
            reason = "it answered UNSAT, but the instance has a model"
            return _unsat(Verdict.WRONG, reason), cnf.warnings
        return _without_proof(rules, ProofDuty.OPTIONAL), cnf.warnings


def _unsat(verdict: Verdict, reason: str) -> Judgement:
    return Judgement(Answer.UNSAT, verdict, reason)


def judge_model(cnf: Cnf, output: Output, rules: Rules) -> Judgement:
    if fault := values_fault(output, rules):
        answer = Answer.SAT if rules.malformed is Verdict.WRONG else Answer.UNKNOWN
        return Judgement(answer, rules.malformed, f"it answered SAT, but {fault}")
    assert output.values is not None
    if fault := model_fault(cnf, output.values):
        return Judgement(Answer.SAT, Verdict.WRONG, fault)
    return Judgement(Answer.SAT, Verdict.VERIFIED, "the model satisfies every clause")


def _without_proof(rules: Rules, duty: ProofDuty) -> Judgement:
    if duty is ProofDuty.REQUIRED:
        return _unsat(Verdict.UNKNOWN, "it answered UNSAT without the proof that it was asked for")
    if rules.needs_proof:
        return _unsat(Verdict.UNKNOWN, f"it answered UNSAT without the proof {rules.name} needs")
    return _unsat(Verdict.UNVERIFIED, "there is no proof")


def _verify_proof(cnf: Cnf, proof: Path, checker: ProofChecker) -> Judgement:
    with scratch() as folder:
        clean = folder / "instance.cnf"
        write_dimacs(cnf, clean)
        found = checker.check_saved(clean, proof)
    return replace(_unsat(found.verdict, found.reason), check_time=found.cpu)


TRACK = SatTrack()
