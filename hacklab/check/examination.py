"""What the steps of one check share: the hack, what has been found, and how to report it."""

import shlex
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from threading import Event
from typing import NoReturn, TypeVar

from hacklab.check.findings import Finding, Kind, Place, Progress, Severity
from hacklab.check.lab_context import LabContext
from hacklab.check.lines import OwnLines
from hacklab.check.shrinking import shrink
from hacklab.check.trial import Result, Runner, Signature, Trial, write_trial
from hacklab.check.workers import Stop
from hacklab.hacks.patched import Patched
from hacklab.hacks.spelling import BASE
from hacklab.results.display.numbers import count
from hacklab.solvers.resolver import solver_for
from hacklab.solvers.solver import Solver

STEPS = 7
REPEATABLE = "It is repeatable: two runs on one formula make the same search."

A = TypeVar("A")
B = TypeVar("B")


class Failed(Exception):
    """A problem is on record, and nothing after it would be worth knowing."""


@dataclass
class Examination:
    context: LabContext
    spelling: str
    patched: Patched
    folder: Path
    """Where its counterexample goes."""
    interpreted: bool
    progress: Progress | None
    cancel: Stop
    seed: int = 0
    conflicts: int | None = None
    """How long the user wants the longest runs to be."""
    findings: list[Finding] = field(default_factory=list)
    passed: list[str] = field(default_factory=list)
    replaying: Path | None = None
    fuzzed: Sequence[Result] = ()
    """The runs that passed, with the lines that each reached."""
    context_of_failure: str = ""
    """A sentence on where the formula that is being tried comes from."""
    _steps: int = 0

    @property
    def counterexample(self) -> Path:
        return self.folder / "counterexample.cnf"

    @property
    def pristine(self) -> Patched:
        return Patched(BASE, self.patched.base, self.patched.base.tree)

    @cached_property
    def lines(self) -> OwnLines:
        return OwnLines(self.patched)

    @cached_property
    def solver(self) -> Solver:
        resolver = self.context.resolver()
        return resolver.resolve(self.spelling, interpreted=self.interpreted, cancel=self.cancel)

    @cached_property
    def base(self) -> Solver:
        return solver_for(self.pristine, interpreted=self.interpreted, cancel=self.cancel)

    def step(self, text: str) -> None:
        if self.progress:
            self.progress(text, min(self._steps, STEPS - 1), STEPS)
        self._steps += 1

    def note(
        self, kind: Kind, severity: Severity, message: str, places: Iterable[Place] = ()
    ) -> None:
        self.findings.append(Finding(kind, severity, message, tuple(places)))

    def convict(
        self, runner: Runner, results: Sequence[Result], others: Sequence[Trial] = ()
    ) -> None:
        """If the last result is a failure: shrink it, save it, and end the check."""
        if not (results and results[-1].failure):
            return
        found, file = results[-1], self.replaying
        if not file:
            self.step("Shrinking the formula on which it fails")
            found, file = shrink(found, runner, others), self.counterexample
        if file == self.counterexample or not self.counterexample.exists():
            write_trial(found.trial, runner.mode, self.counterexample)
        finding = self.lines.blame(found, [each for each in results if not each.failure])
        self.fail(replace(finding, clauses=len(found.trial.clauses)), file)

    def fail(self, finding: Finding, file: Path, *flags: str) -> NoReturn:
        root = self.context.root
        shown = file.relative_to(root) if file.is_relative_to(root) else file
        self.record(finding, file, *flags, "--replay", str(shown))
        raise Failed

    def record(self, finding: Finding, file: Path, *flags: str) -> None:
        """With these flags, a check shows the fault again."""
        words = ["hacklab", "check", self.spelling, *["--interpreted"] * self.interpreted, *flags]
        message = f"{finding.message}\n{self.context_of_failure}".strip()
        self.findings.append(
            replace(finding, message=message, counterexample=file, replay=shlex.join(words))
        )

    def count_answers(self, results: Sequence[Result], what: str) -> None:
        ran = [each for each in results if each.signature is not None]
        models, proofs = sum(each.models for each in ran), sum(each.proofs for each in ran)
        conflicts = sum(each.conflicts for each in ran)
        effort = f" ({count(conflicts, 'conflict')})" if conflicts else ""
        self.passed.append(
            f"No fault in {count(len(ran), 'run')} {what}{effort}; "
            f"{count(models, 'model')} and {count(proofs, 'proof')} verified."
        )

    def note_unrepeatable(self) -> None:
        message = "Two runs on one formula made different searches, so its results cannot be "
        message += "repeated. Take random numbers from the solver's own seeded generator."
        self.note(Kind.REPEATABILITY, Severity.WARNING, message)

    def compare_with_base(
        self, ours: Sequence[Signature | None], bases: Sequence[Signature | None]
    ) -> None:
        """Both have the searches on the same trials, in the same order."""
        known = [(a, b) for a, b in zip(ours, bases, strict=False) if a and b]
        if differing := sum(a != b for a, b in known):
            self.passed.append(
                f"Its search differs from the base's on {differing} of {len(known)} formulas."
            )
        elif self.patched.parts and not (self.patched.sizes or self.patched.header.options):
            message = "It changes nothing yet. Was the edit saved?"
            self.note(Kind.SIGNATURE, Severity.NOTE, message)
        elif known and self.patched.parts:
            message = f"It makes the same search as the base on all {len(known)} formulas. Either "
            message += "it is a pure speed change, or its code has no effect on them."
            self.note(Kind.SIGNATURE, Severity.NOTE, message)


def differences(these: Sequence[Result], those: Sequence[Result]) -> tuple[list[Result], int]:
    """Those of `these` whose search differs, and on how many trials both are known."""
    theirs = {each.trial.key: each.signature for each in those if each.signature}
    known = [each for each in these if each.signature and each.trial.key in theirs]
    return [each for each in known if each.signature != theirs[each.trial.key]], len(known)


def until_failure(runner: Runner, trials: Sequence[Trial]) -> list[Result]:
    results = []
    for result in runner.run(trials):
        results.append(result)
        if result.failure:
            break
    return results


def side_by_side(first: Callable[[], A], second: Callable[[], B], cancel: Event) -> tuple[A, B]:
    """If both raise, the first's error is the one that counts."""
    with ThreadPoolExecutor(1, "hacklab-check") as thread:
        later = thread.submit(second)
        try:
            return first(), later.result()
        except KeyboardInterrupt:
            cancel.set()
            raise
