"""The steps for a hack of another base, which is known only as a program."""

from hacklab.check import formulas
from hacklab.check.examination import REPEATABLE, Examination, differences, side_by_side
from hacklab.check.findings import Kind, Severity
from hacklab.check.programs import Programs
from hacklab.check.trial import Mode, Result, Runner, Trial
from hacklab.common.errors import HackError, HacklabError
from hacklab.solvers.solver import Solver
from hacklab.tracks.track import track_named

TINY_FORMULAS, SMALL_FORMULAS = 80, 15
MOST_TIMEOUTS = 2


class OtherBaseSteps:
    def __init__(self, exam: Examination) -> None:
        self.exam = exam

    def build(self) -> None:
        exam = self.exam
        exam.step("Building")
        side_by_side(self._build_base, lambda: exam.solver, exam.cancel)
        exam.passed.append("It builds.")

    def _build_base(self) -> Solver:
        """If this fails no hack is to blame, so it is no finding and is not remembered."""
        try:
            return self.exam.base
        except HackError as error:
            cause = f"the base does not build, even without a hack: {error.cause}"
            remedy = "Mend the base's `build` in hacklab.yaml, or its source."
            raise HacklabError(cause, remedy, error.path, error.line) from None

    def runner(self, _mode: Mode) -> Runner:
        return Programs(self.exam.solver, track_named("sat"), self.exam.cancel)

    def examine(self) -> None:
        exam = self.exam
        hack, base = self.runner(Mode.PROGRAM), Programs(exam.base, track_named("sat"), exam.cancel)
        easy = [Trial(each) for each in formulas.tiny(TINY_FORMULAS, exam.seed)]
        small = map(Trial, formulas.small(SMALL_FORMULAS, exam.seed))
        trials = sorted([*easy, *small], key=lambda trial: trial.size)
        exam.step("Trying formulas")
        results, bases = self._race(hack, base, [*trials, *formulas.hard(0, exam.seed)[:-1]])
        exam.count_answers(results, "on generated formulas")
        exam.step("Comparing it with the base")
        sample = [each for each in results if each.signature is not None][::-4]
        differing, compared = differences(sample, list(hack.run([each.trial for each in sample])))
        if differing:
            exam.note_unrepeatable()
        elif compared:
            exam.passed.append(REPEATABLE)
        exam.compare_with_base(*([each.signature for each in side] for side in (results, bases)))
        message = (
            "With this base, a check cannot see which lines run, or test the solver's invariants."
        )
        if not exam.solver.writes_proofs:
            message += " It writes no proofs, so a wrong clause shows only in a wrong answer."
        exam.note(Kind.UNCHECKED, Severity.NOTE, message)

    def _race(
        self, hack: Runner, base: Runner, trials: list[Trial]
    ) -> tuple[list[Result], list[Result]]:
        """What the base gets wrong too is not held against the hack."""
        results: list[Result] = []
        bases: list[Result] = []
        shared = timeouts = 0
        for trial in trials:
            ours, theirs = self._both(hack, base, trial)
            if theirs.failure:
                shared += 1
                timeouts += theirs.failure.kind is Kind.ENDLESS
            else:
                results.append(ours)
                bases.append(theirs)
                self.exam.convict(hack, results)
                timeouts += ours.signature is None or theirs.signature is None
            if timeouts >= MOST_TIMEOUTS:
                break
        if shared:
            message = f"The base itself fails on {shared} of the formulas, so these were left out."
            self.exam.note(Kind.UNCHECKED, Severity.WARNING, message)
        return results, bases

    def _both(self, hack: Runner, base: Runner, trial: Trial) -> tuple[Result, Result]:
        return side_by_side(
            lambda: next(hack.run([trial])), lambda: next(base.run([trial])), self.exam.cancel
        )
