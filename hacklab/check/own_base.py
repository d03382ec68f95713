"""The steps for a hack of `base_solver/`, whose library, checked build and source can all run."""

from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from hacklab.check import formulas
from hacklab.check.base_searches import base_searches
from hacklab.check.batches import Batches
from hacklab.check.examination import REPEATABLE, Examination, differences, until_failure
from hacklab.check.findings import Kind, Severity
from hacklab.check.instrumented import instrumented_tree
from hacklab.check.late_code import long_runs, note_unreached
from hacklab.check.modes import note_agreement, note_parting, to_interpret
from hacklab.check.programs import Programs
from hacklab.check.slow_lines import note_slow_lines
from hacklab.check.trial import Mode, Result, Runner, Trial
from hacklab.check.workers import Workers
from hacklab.common.errors import HackError
from hacklab.hacks.base import ROOT
from hacklab.solvers.build.own_base import can_compile, on_disk
from hacklab.tracks.track import MAIN_TRACK, track_named

# Formulas, tiny and small, and the conflicts of the hardest.
COMPILED_WORK = (300, 40, 12_000)
INTERPRETED_WORK = (100, 10, 600)
LATE_CONFLICTS = 50_000
PROGRAM_RUNS = 8
HURRIED = 300
SHORTEST_INTERVAL = 20


class OwnBaseSteps:
    def __init__(self, exam: Examination, workers: Workers) -> None:
        self.exam, self._workers = exam, workers
        self.compiled = can_compile() and not exam.interpreted

    def build(self) -> None:
        """Returns once the checked build is ready. The normal one takes longer, and goes on."""
        exam = self.exam
        exam.step("Building")
        # Resolved unbuilt first, so that a conflict or a bad option shows before any compiling.
        unbuilt = exam.context.resolver().resolve(exam.spelling, build=False)
        self._normal = self._workers.start(lambda: exam.solver)
        try:
            tree = instrumented_tree(exam.patched, self.compiled, exam.cancel)
        except HackError:
            self._normal.result()  # Its error names the file that the student has open.
            raise
        self._instrumented = replace(unbuilt, directory=tree)
        if self.compiled:
            exam.passed.append("It builds.")
            return
        message = "It ran interpreted, and on fewer formulas, so this check cannot tell whether "
        message += "it compiles, or which lines are slow."
        why = "" if exam.interpreted else " `hacklab doctor` says what compiling needs."
        exam.note(Kind.UNCHECKED, Severity.NOTE, message + why)

    def runner(self, mode: Mode) -> Runner:
        exam = self.exam
        if mode is Mode.PROGRAM:
            return Programs(self._normal.result(), track_named(MAIN_TRACK), exam.cancel)
        if mode is Mode.COMPILED and self.compiled:
            return Batches(self._normal.result(), mode, exam.cancel)
        mode = mode if self.compiled else Mode.INTERPRETED
        return Batches(self._instrumented, mode, exam.cancel, exam.lines.watched)

    def examine(self) -> None:
        """All runs that can be planned are started at once, and looked at in a fixed order."""
        exam = self.exam
        tiny, small, conflicts = COMPILED_WORK if self.compiled else INTERPRETED_WORK
        easy = formulas.easy(tiny, small, self._intervals, exam.seed)
        hard = formulas.hard(conflicts, exam.seed)
        if not self.compiled:  # Merely preprocessing the others would take the interpreter long.
            hard = [hard[0], *hard[-2:]]
        # The normal build has no means to shorten the reduce interval.
        plain = [each for each in easy if each.learnt_limit is None][::3]
        plain += hard if self.compiled else hard[:1]
        late = formulas.endless(LATE_CONFLICTS, exam.seed)[:1] if self.compiled else []
        whole = [Trial(each) for each in formulas.tiny(12, exam.seed)[4:][:PROGRAM_RUNS]]

        exam.step("Trying small formulas")
        fuzzing = self._start(Mode.CHECKED, easy)
        solving = self._start(Mode.CHECKED, hard)
        repeating = self._start(Mode.COMPILED, [*plain, *late])
        as_program = self._start(Mode.PROGRAM, whole)
        bases = self._workers.start(
            lambda: base_searches(exam, self._for_base(plain), self.compiled)
        )

        checked = self._sound(Mode.CHECKED, fuzzing.result())
        exam.step("Trying harder formulas")
        checked = self._sound(Mode.CHECKED, [*checked, *solving.result()])
        for trial in long_runs(exam, checked) if self.compiled else ():
            checked += self.runner(Mode.CHECKED).run([trial])
            self._sound(Mode.CHECKED, checked)
            if not (exam.conflicts or exam.lines.unreached(checked)):
                break

        exam.step("Comparing the builds")
        references = to_interpret(exam, checked, self.runner(Mode.CHECKED)) if self.compiled else []
        interpreted = self._interpret([each.trial for each in references])
        normal = self._sound_normal(repeating.result(), checked)
        programs = self._sound(Mode.PROGRAM, as_program.result())
        exam.count_answers([*checked, *interpreted, *normal, *programs], "on generated formulas")
        self._compare([*checked, *references], normal, references, interpreted)
        exam.compare_with_base([each.signature for each in normal], bases.result())
        note_unreached(exam, checked)
        exam.fuzzed = checked
        if self.compiled:
            note_slow_lines(exam)

    def convict(self, runner: Runner, results: Sequence[Result]) -> None:
        """If the last result is a failure, shrink it and end the check."""
        if results and results[-1].failure:
            self._workers.give_up_waiting_tasks()
            self.exam.convict(runner, results, self.hurried(results[-1].trial))

    def hurried(self, found: Trial | None = None) -> list[Trial]:
        """Trials on which a fault that showed late, or on a large formula, may show too."""
        trials = formulas.hurried(HURRIED, self._intervals)
        return [*trials, *formulas.hurried_hard(found)] if self.compiled else trials

    @cached_property
    def _intervals(self) -> formulas.Intervals:
        from base_solver.option_table import read_options

        patched = self.exam.patched
        with suppress(ValueError, OSError):  # The hack's first run says what is wrong with it.
            own, bases = (
                read_options(on_disk(t) / ROOT) for t in (patched.tree, patched.base.tree)
            )
            return {
                name: (row.default, SHORTEST_INTERVAL if row.low is None else max(1, int(row.low)))
                for name, row in own.items()
                if name not in bases and type(row.default) is int
                if row.default >= SHORTEST_INTERVAL
            }
        return {}

    def _for_base(self, trials: list[Trial]) -> list[Trial]:
        """Without the hack's own options, so that every hack asks the base the same."""
        return [
            replace(
                each, options={k: v for k, v in each.options.items() if k not in self._intervals}
            )
            for each in trials
        ]

    def _start(self, mode: Mode, trials: list[Trial]) -> Future[list[Result]]:
        return self._workers.start(lambda: until_failure(self.runner(mode), trials))

    def _sound(self, mode: Mode, results: list[Result]) -> list[Result]:
        if results and (failure := results[-1].failure):
            if mode is Mode.CHECKED and self.compiled and not failure.costly:
                self._look_for_unset_local(results[-1].trial)
            self.convict(self.runner(mode), results)
        return results

    def _look_for_unset_local(self, trial: Trial) -> None:
        """Compiled, a local that was never set may hold any value, and fail far from its line."""
        if len(trial.clauses) <= formulas.TINY:
            interpreter = self.runner(Mode.INTERPRETED)
            results = list(interpreter.run([trial], patience=0.1))
            if (failure := results[0].failure) and failure.error == "UnboundLocalError":
                self.convict(interpreter, results)

    def _sound_normal(self, results: list[Result], checked: list[Result]) -> list[Result]:
        if results and results[-1].failure:  # The checked build can say where.
            self._sound(
                Mode.CHECKED, [*checked, *self.runner(Mode.CHECKED).run([results[-1].trial])]
            )
        return self._sound(Mode.COMPILED, results)

    def _interpret(self, trials: list[Trial]) -> list[Result]:
        """The checked build has made these runs, so the costly invariants are not asked again."""
        quick = Batches(self._instrumented, Mode.INTERPRETED, self.exam.cancel, invariants=False)
        other_half = self._workers.start(lambda: until_failure(quick, trials[1::2]))
        results = self._sound(Mode.INTERPRETED, until_failure(quick, trials[::2]))
        return results + self._sound(Mode.INTERPRETED, other_half.result())

    def _compare(
        self,
        checked: list[Result],
        normal: list[Result],
        references: list[Result],
        interpreted: list[Result],
    ) -> None:
        """Builds that agree show that the hack is repeatable. Only if they differ is it rerun."""
        exam = self.exam
        for mode, results in ((Mode.COMPILED, normal), (Mode.INTERPRETED, interpreted)):
            if differing := differences(results, checked)[0]:
                runner = self.runner(mode)
                again = list(runner.run([each.trial for each in results], patience=1))
                if differences(results, again)[0] or not self.compiled:
                    exam.note_unrepeatable()
                else:
                    note_parting(exam, differing, self.runner(Mode.CHECKED), runner)
                return
        exam.passed.append(REPEATABLE)
        if self.compiled:
            note_agreement(exam, references, interpreted)
