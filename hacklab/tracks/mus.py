"""The MUS track: name a minimal unsatisfiable subset of the clauses."""

import threading
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.traits import Traits
from hacklab.common.words import Answer, Verdict
from hacklab.formats.dimacs import read_dimacs
from hacklab.formats.gcnf import Gcnf
from hacklab.formats.solver_output import Output, read_saved_output
from hacklab.tracks.answers import claim, values_fault
from hacklab.tracks.judgement import Attempt, Judgement
from hacklab.tracks.rules.rules import Rules
from hacklab.tracks.sat import judge_model
from hacklab.tracks.track import Track
from hacklab.verifiers.mus import check_mus
from hacklab.verifiers.proof import ProofChecker

NO_MUS = "the instance is satisfiable, so it has no MUS"


class MusTrack(Track):
    name = "mus"
    formats = ("cnf",)
    solver_flags = ("-track=mus",)
    takes_proofs = False
    traits = Traits(certificate="minimal subset")
    noun = "clause"
    """What the numbers on the `v` lines stand for."""

    def read_instance(self, path: Path) -> Gcnf:
        return Gcnf.clause_by_clause(read_dimacs(path))

    def judge_output(self, attempt: Attempt, output: Output, exit_code: int | None) -> Judgement:
        return self._judge_form(attempt.call.instance, output, attempt.rules, exit_code)

    def check(
        self,
        attempt: Attempt,
        judgement: Judgement,
        checker: ProofChecker,
        *,
        cores: tuple[int, ...] = (),
        cancel: threading.Event | None = None,
    ) -> Judgement:
        gcnf = self.read_instance(attempt.call.instance)
        return self._check(gcnf, judgement, checker.for_run(attempt.call.timeout), cores, cancel)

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
        if output is None or proof is not None:
            cause = (
                f"the {self.name} track is judged by the `v` lines of an output, not by a proof."
            )
            raise InputError(cause, "Give --output FILE, and no --proof.")
        gcnf = self.read_instance(instance)
        found = self._judge_form(gcnf, read_saved_output(output), rules, exit_code)
        if found.needs_check:
            found = self._check(gcnf, found, checker or ProofChecker())
        return found, gcnf.warnings

    def _judge_form(
        self, instance: Path | Gcnf, output: Output, rules: Rules, exit_code: int | None
    ) -> Judgement:
        claimed = claim(output, rules, exit_code)
        if not claimed.verdict.stands:
            return claimed
        if claimed.answer is Answer.SAT:
            gcnf = instance if isinstance(instance, Gcnf) else self.read_instance(instance)
            found = judge_model(gcnf.cnf, output, rules)
            return replace(found, reason=NO_MUS) if found.verdict is Verdict.VERIFIED else found
        if fault := values_fault(output, rules):
            answer = Answer.UNSAT if rules.malformed is Verdict.WRONG else Answer.UNKNOWN
            return Judgement(answer, rules.malformed, f"it answered UNSAT, but {fault}")
        assert output.values is not None
        named = {"mus": output.values[:-1].tolist()}
        return replace(claimed, reason="its set is not checked", needs_check=True, extras=named)

    def _check(
        self,
        gcnf: Gcnf,
        claimed: Judgement,
        checker: ProofChecker,
        cores: tuple[int, ...] = (),
        cancel: threading.Event | None = None,
    ) -> Judgement:
        """It has the limits of the proof checker. Only the size of the set is kept with the run."""
        numbers = claimed.extras["mus"]
        found = check_mus(gcnf, numbers, self.noun, checker.limits, cores, cancel)
        return replace(
            claimed,
            verdict=found.verdict,
            reason=found.reason,
            needs_check=False,
            check_time=found.cpu,
            extras={"mus_size": len(set(numbers))},
        )


TRACK = MusTrack()
