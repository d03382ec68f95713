"""The main track: is a CNF formula satisfiable? SAT is shown by a model, and UNSAT by a proof."""

import threading
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.scratch import scratch
from hacklab.common.words import Answer, Verdict
from hacklab.formats.dimacs import Cnf, read_dimacs, write_dimacs
from hacklab.formats.solver_output import Output, read_saved_output
from hacklab.tracks.answers import claim, values_fault
from hacklab.tracks.judgement import Attempt, Judgement
from hacklab.tracks.proofs import after_check, as_checked, awaiting_check, without_proof
from hacklab.tracks.rules.rules import Rules
from hacklab.tracks.track import Track
from hacklab.verifiers.model import model_fault, quick_model
from hacklab.verifiers.proof import ProofChecker


class SatTrack(Track):
    name = "sat"
    formats = ("cnf",)

    @property
    def default_suite(self) -> str:
        return "quick"

    @property
    def smoke_suite(self) -> str:
        return "smoke"

    def judge_output(self, attempt: Attempt, output: Output, exit_code: int | None) -> Judgement:
        claimed = claim(output, attempt.rules, exit_code)
        if not claimed.verdict.stands:
            return claimed
        if claimed.answer is Answer.SAT:
            return judge_model(read_dimacs(attempt.call.instance), output, attempt.rules)
        if attempt.known is Answer.SAT:
            return _unsat(Verdict.WRONG, "it answered UNSAT, but the instance is satisfiable")
        return awaiting_check(Answer.UNSAT, attempt, output)

    def check(
        self,
        attempt: Attempt,
        judgement: Judgement,
        checker: ProofChecker,
        *,
        cores: tuple[int, ...] = (),
        cancel: threading.Event | None = None,
    ) -> Judgement:
        call, proof = attempt.call, judgement.proof
        assert proof
        found = checker.for_run(call.timeout).check(call.instance, proof, cores, cancel)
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
        cnf = read_dimacs(instance)
        if output is not None:
            printed = read_saved_output(output)
            claimed = claim(printed, rules, exit_code)
            if not claimed.verdict.stands:
                return claimed, cnf.warnings
            if claimed.answer is Answer.SAT:
                return judge_model(cnf, printed, rules), cnf.warnings
            if proof is None and printed.shows_proof and output.is_file():
                # It only looks like a proof, so a failure shows nothing.
                found = _verify_proof(cnf, output, checker or ProofChecker())
                if found.verdict is Verdict.VERIFIED:
                    return found, cnf.warnings
        if proof is not None:
            return _verify_proof(cnf, proof, checker or ProofChecker()), cnf.warnings
        if quick_model(cnf) is not None:
            reason = "it answered UNSAT, but the instance has a model"
            return _unsat(Verdict.WRONG, reason), cnf.warnings
        return without_proof(Answer.UNSAT, rules), cnf.warnings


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


def _verify_proof(cnf: Cnf, proof: Path, checker: ProofChecker) -> Judgement:
    with scratch() as folder:
        clean = folder / "instance.cnf"
        write_dimacs(cnf, clean)
        found = checker.check_saved(clean, proof)
    return as_checked(Answer.UNSAT, found)


TRACK = SatTrack()
