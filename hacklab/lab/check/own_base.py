"""The steps for a hack of `base_solver/`, whose library, checked build and source can all run."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from hacklab.lab.check import formulas
from hacklab.lab.check.batches import Batches
from hacklab.lab.check.examination import Examination, differences, side_by_side, until_failure
from hacklab.lab.check.findings import Kind, Severity
from hacklab.lab.check.instrumented import instrumented_tree
from hacklab.lab.check.lines import CORE
from hacklab.lab.check.programs import Programs
from hacklab.lab.check.trial import Mode, Result, Runner, Trial
from hacklab.results.wording import count
from hacklab.solvers.base import ROOT
from hacklab.solvers.build import Build, can_compile, on_disk
from hacklab.tracks.track import track_named

# Formulas, tiny and small, and the conflicts of the hardest.
COMPILED_WORK = (300, 40, 12_000)
INTERPRETED_WORK = (100, 10, 600)
LATE_CONFLICTS = 50_000
HURRIED = 300
SHORTEST_INTERVAL = 20

T = TypeVar("T")


class OwnBase:
    def __init__(self, exam: Examination) -> None:
        self.exam = exam
        self.compiled = can_compile() and not exam.interpreted

    def build(self) -> None:
        exam = self.exam
        exam.step("Building")
        # Resolved unbuilt first, so that a conflict or a bad option shows before any compiling.
        exam.home.resolver().resolve(exam.spelling, build=False)
        side_by_side(lambda: exam.solver, lambda: self._instrumented, exam.cancel)
        if self.compiled:
            exam.passed.append("It builds.")
            return
        why = "" if exam.interpreted else " `hacklab doctor` says what compiling needs."
        message = "It ran interpreted, on less work: whether it compiles, and what is slow, "
        exam.note(Kind.UNCHECKED, Severity.NOTE, f"{message}are not known.{why}")

    def runner(self, mode: Mode) -> Runner:
        exam = self.exam
        if mode is Mode.PROGRAM:
            return Programs(exam.solver, track_named("sat"), exam.cancel)
        if mode is Mode.COMPILED and self.compiled:
            return Batches(exam.solver, mode, exam.cancel)
        copy = replace(exam.solver, directory=self._instrumented)
        mode = mode if self.compiled else Mode.INTERPRETED
        return Batches(copy, mode, exam.cancel, exam.lines.watched)

    def examine(self) -> None:
        exam = self.exam
        self._note_slow_lines()
        tiny, small, conflicts = COMPILED_WORK if self.compiled else INTERPRETED_WORK
        easy = formulas.varied([*formulas.tiny(tiny), *formulas.small(small)], self._intervals)
        hard = formulas.hard(conflicts)
        fuzzed, interpreted = self._fuzz(easy)
        exam.step("Solving harder formulas")
        harder, late = self._solve_hard(hard, fuzzed)
        programs = self.runner(Mode.PROGRAM)
        whole = until_failure(programs, [Trial(each) for each in formulas.tiny(12)[4:]])
        exam.convict(programs, whole)
        exam.count_answers([*fuzzed, *interpreted, *harder, *late, *whole], "on seeded formulas")
        exam.step("Comparing signatures")
        self._compare([*_sample(fuzzed), *(harder if self.compiled else harder[:1])], interpreted)
        self._note_unreached([*fuzzed, *harder])

    @cached_property
    def _instrumented(self) -> Path:
        return instrumented_tree(self.exam.patched, self.compiled, self.exam.cancel)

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

    def _fuzz(self, trials: list[Trial]) -> tuple[list[Result], list[Result]]:
        """The results of all the trials, and the interpreter's of a sample of them."""
        self.exam.step("Fuzzing")
        checked, interpreter = self.runner(Mode.CHECKED), self.runner(Mode.INTERPRETED)
        sample = _sample(trials) if self.compiled else []
        fuzzed, interpreted = side_by_side(
            lambda: until_failure(checked, trials),
            lambda: until_failure(interpreter, sample),
            self.exam.cancel,
        )
        # Compiled, a local that was never set holds any value, and fails far from its line.
        failure = interpreted[-1].failure if interpreted else None
        if failure and failure.message.startswith("UnboundLocalError"):
            self._convict(interpreter, interpreted)
        self._convict(checked, fuzzed)
        self._convict(interpreter, interpreted)
        return fuzzed, interpreted

    def _solve_hard(
        self, trials: list[Trial], fuzzed: list[Result]
    ) -> tuple[list[Result], list[Result]]:
        checked, compiled = self.runner(Mode.CHECKED), self.runner(Mode.COMPILED)
        longer = formulas.hard(LATE_CONFLICTS) if self.compiled else []
        harder, late = side_by_side(
            lambda: until_failure(checked, trials),
            lambda: until_failure(compiled, longer),
            self.exam.cancel,
        )
        self._convict(checked, [*fuzzed, *harder])
        if late and late[-1].failure:  # The checked build can say where.
            self._convict(checked, [*fuzzed, *harder, *checked.run([late[-1].trial])])
            self._convict(compiled, late)
        return harder, late

    def _convict(self, runner: Runner, results: Sequence[Result]) -> None:
        if results and results[-1].failure:
            self.exam.convict(runner, results, formulas.hurried(HURRIED, self._intervals))

    def _compare(self, checked: list[Result], interpreted: list[Result]) -> None:
        exam = self.exam
        normal = Batches(
            exam.solver, Mode.COMPILED if self.compiled else Mode.INTERPRETED, exam.cancel
        )
        trials = [self._for_any_build(each.trial) for each in checked]
        results, bases = side_by_side(
            lambda: until_failure(normal, trials),
            lambda: list(replace(normal, solver=exam.base).run(trials)),
            exam.cancel,
        )
        exam.convict(normal, results)
        if exam.compare(results, list(normal.run(trials))) and self.compiled:
            self._compare_modes(results, checked, interpreted)
        exam.compare_with_base(results, bases)

    def _for_any_build(self, trial: Trial) -> Trial:
        """Without what only the hack, or only its instrumented copy, understands."""
        options = {k: v for k, v in trial.options.items() if k not in self._intervals}
        return replace(trial, options=options, learnt_limit=None)

    def _compare_modes(
        self, compiled: list[Result], checked: list[Result], interpreted: list[Result]
    ) -> None:
        if differences(checked, interpreted)[0]:
            message = "Compiled and interpreted, it makes different searches. Look for a value "
            message += "too large for its field (i8, i32), or for arithmetic on two f32 fields."
        elif differences(compiled, checked)[0]:
            message = "The checked build makes another search than the normal one. Look for a "
            message += "local that is read before it is set."
        else:
            self.exam.passed.append("Compiled and interpreted, it makes the same search.")
            return
        self.exam.note(Kind.MODES, Severity.WARNING, message)

    def _note_slow_lines(self) -> None:
        if not self.compiled:
            return
        exam = self.exam
        listed = Build(exam.patched).unit("core", exam.cancel) / "core.slow.json"
        slow = {(path, line) for path, line in json.loads(listed.read_bytes())}
        if own := exam.lines.places(slow & exam.lines.statements):
            message = f"Inside the search, Python objects slow down {count(len(own), 'line')}. "
            message += "The solver guide says what runs at C++ speed."
            exam.note(Kind.SLOW, Severity.WARNING, message, own)
        else:
            exam.passed.append("None of its lines in the search falls back to Python speed.")

    def _note_unreached(self, results: list[Result]) -> None:
        exam = self.exam
        if cut := sum(each.signature is None for each in results):
            message = f"It is so slow that {count(cut, 'run')} had to be cut short."
            exam.note(Kind.UNCHECKED, Severity.WARNING, message)
        if unreached := exam.lines.unreached(results):
            longest = count(max(each.conflicts for each in results), "conflict")
            message = f"{count(len(unreached), 'line')} never ran, in runs of up to {longest}."
            exam.note(Kind.UNREACHED, Severity.WARNING, message, unreached)
        elif any(path.startswith(CORE) for path, _ in exam.lines.statements):
            exam.passed.append("All its lines in core/ ran.")


def _sample(items: list[T]) -> list[T]:
    """Some of every size but the largest, which the interpreter would be slow on."""
    return items[: len(items) * 19 // 20 : 5]
