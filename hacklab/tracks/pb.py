"""The pseudo-Boolean track: a model is checked and valued; UNSAT and OPTIMUM need a proof."""

import re
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.long_integers import figure
from hacklab.common.traits import Traits
from hacklab.common.words import Answer, Verdict
from hacklab.formats.opb import read_opb
from hacklab.formats.pb_names import in_own_names
from hacklab.formats.pb_problem import PbProblem
from hacklab.formats.solver_output import Output, read_output
from hacklab.running.process import Execution
from hacklab.tracks.judgement import Attempt, Judgement, ProofDuty
from hacklab.tracks.pb_answers import pb_claim, timeline
from hacklab.tracks.rules.rules import PROOF_FILE, Rules
from hacklab.tracks.track import Track
from hacklab.verifiers.pb_proof import check_pb_proof, check_saved_pb_proof, outside_the_format
from hacklab.verifiers.pb_search import quick_pb_model
from hacklab.verifiers.proof import ProofCheck, ProofChecker

_RULES = ("pb2024", "pb2024-cert")
_PARSE_ERROR = re.compile(r"parse error.*", re.IGNORECASE)


class PbTrack(Track):
    name = "pb"
    formats = ("opb", "wbo")
    default_rules = _RULES[0]
    solver_flags = ("-track=pb",)
    traits = Traits(certificate="VeriPB proof", optimises=True, ranks_by_category=True)

    def rules(self, name: str | None = None) -> Rules:
        rules = super().rules(name)
        if rules.name not in _RULES:
            cause = f"the {rules.name} rules do not cover pseudo-Boolean problems."
            raise InputError(cause, f"Use --rules {' or '.join(_RULES)}.")
        return rules

    def read(self, attempt: Attempt, execution: Execution) -> Judgement:
        found = super().read(attempt, execution)
        # The clean copy is valid, so a solver that cannot parse it lacks one of its features.
        if found.verdict is Verdict.CRASH and (refusal := _PARSE_ERROR.search(execution.tail)):
            reason = f"it cannot read the instance: {refusal[0][:160]}"
            return Judgement(Answer.UNSUPPORTED, Verdict.UNKNOWN, reason)
        # An `o` line means nothing on a decision instance, or from a solver that is wrong.
        if found.verdict is Verdict.WRONG or (found.verdict.stands and found.objective is None):
            return found
        if not (points := timeline(execution, found.objective)) or found.objective is not None:
            return replace(found, timeline=points)
        problem = read_opb(attempt.call.instance)
        extras = {**found.extras, "maximise": True} if problem.negated else found.extras
        return replace(found, timeline=points if problem.optimises else (), extras=extras)

    def judge_stopped(self, attempt: Attempt, output: Output, stopped: Judgement) -> Judgement:
        if not output.statuses:
            return stopped
        found = pb_claim(read_opb(attempt.call.instance), output, attempt.rules, interrupted=True)
        if found.verdict is Verdict.WRONG:
            return found
        if found.objective is None:
            return replace(stopped, extras=found.extras)
        reason = f"{stopped.reason}; {found.reason}"
        return replace(
            found, answer=Answer.SAT, verdict=Verdict.VERIFIED, reason=reason, definitive=False
        )

    def judge_output(self, attempt: Attempt, output: Output, exit_code: int | None) -> Judgement:
        problem = read_opb(attempt.call.instance)
        found = pb_claim(problem, output, attempt.rules, _killed(exit_code))
        if found.verdict is not Verdict.UNVERIFIED:
            return found
        if found.answer is Answer.UNSAT and attempt.known is Answer.SAT:
            return _refuted(found, "it answered UNSAT, but the instance is satisfiable")
        if uncertifiable := _uncertifiable(problem, found):
            return uncertifiable
        if attempt.duty is ProofDuty.OFF:
            return _noting(found, Verdict.UNVERIFIED, "no proof was checked")
        proof = attempt.call.folder / PROOF_FILE
        written = proof.is_file() and proof.stat().st_size > 0
        return replace(found, needs_check=True) if written else _without_proof(found, attempt.rules)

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
        checker, proof = checker.for_run(call.timeout), call.folder / PROOF_FILE
        found = check_pb_proof(checker, call.instance, proof, judgement.objective, cores, cancel)
        return _checked(judgement, found)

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
        problem = read_opb(instance)
        if output is not None:
            found = pb_claim(problem, read_output(output), rules, _killed(exit_code))
        elif problem.optimises:
            cause = "a proof alone does not say which value is claimed."
            raise InputError(cause, "Give the solver's --output too.")
        else:
            found = Judgement(Answer.UNSAT, Verdict.UNVERIFIED)
        if found.verdict is not Verdict.UNVERIFIED:
            return found, problem.warnings
        if settled := _searched(problem, found) or _uncertifiable(problem, found):
            return settled, problem.warnings
        if not proof:
            return _without_proof(found, rules), problem.warnings
        checker = checker or ProofChecker()
        check = check_saved_pb_proof(checker, problem, instance, proof, found.objective)
        return _checked(found, check), problem.warnings

    def translator(self, source: Path) -> Callable[[bytes], bytes]:
        return in_own_names(read_opb(source))


def _killed(exit_code: int | None) -> bool:
    return exit_code is not None and not 0 <= exit_code <= 128


def _noting(found: Judgement, verdict: Verdict, note: str) -> Judgement:
    return replace(found, verdict=verdict, reason="; ".join(filter(None, [found.reason, note])))


def _refuted(found: Judgement, reason: str) -> Judgement:
    return replace(found, verdict=Verdict.WRONG, reason=reason)


def _checked(found: Judgement, check: ProofCheck) -> Judgement:
    noted = _noting(found, check.verdict, check.reason)
    return replace(noted, needs_check=False, check_time=check.cpu)


def _without_proof(found: Judgement, rules: Rules) -> Judgement:
    if rules.needs_proof:
        note = f"it answered {found.answer} without the proof that {rules.name} needs"
        return _noting(found, Verdict.UNKNOWN, note)
    of = " that it is optimal" if found.answer is Answer.OPTIMUM else ""
    return _noting(found, Verdict.UNVERIFIED, f"there is no proof{of}")


def _uncertifiable(problem: PbProblem, found: Judgement) -> Judgement | None:
    if not (reason := outside_the_format(problem)):
        return None
    return replace(_noting(found, Verdict.UNVERIFIED, reason), certifiable=False)


def _searched(problem: PbProblem, found: Judgement) -> Judgement | None:
    """With no other solver's runs at hand, a short search may still refute a claim."""
    if (better := quick_pb_model(problem, found.objective)) is None:
        return None
    if found.objective is None or better.cost is None:
        return _refuted(found, "it answered UNSAT, but the instance has a model")
    said, real = (figure(found.sign * cost) for cost in (found.objective, better.cost))
    return _refuted(found, f"it called {said} optimal, but there is a model of value {real}")


TRACK = PbTrack()
