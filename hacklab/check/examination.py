"""What the steps of one check share: the hack, what has been found, and how to report it."""

import shlex
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from threading import Event
from typing import TypeVar

from hacklab.lab.check.findings import Finding, Kind, Place, Progress, Severity
from hacklab.lab.check.lines import OwnLines
from hacklab.lab.check.shrinking import shrink
from hacklab.lab.check.trial import Result, Runner, Trial, write_trial
from hacklab.lab.home import Home
from hacklab.results.wording import count
from hacklab.solvers.patched import Patched
from hacklab.solvers.resolver import solver_for
from hacklab.solvers.solver import Solver
from hacklab.solvers.spelling import BASE

STEPS = 6

A = TypeVar("A")
B = TypeVar("B")


class Failed(Exception):
    """A problem is on record, and nothing after it would be worth knowing."""


@dataclass
class Examination:
    home: Home
    spelling: str
    patched: Patched
    folder: Path
    """Where its counterexample goes."""
    interpreted: bool
    progress: Progress | None
    cancel: Event
    findings: list[Finding] = field(default_factory=list)
    passed: list[str] = field(default_factory=list)
    replaying: Path | None = None
    _steps: int = 0

    @cached_property
    def lines(self) -> OwnLines:
        return OwnLines(self.patched)

    @cached_property
    def solver(self) -> Solver:
        resolver = self.home.resolver()
        return resolver.resolve(self.spelling, interpreted=self.interpreted, cancel=self.cancel)

    @cached_property
    def base(self) -> Solver:
        pristine = Patched(BASE, self.patched.base, self.patched.base.tree)
        return solver_for(pristine, interpreted=self.interpreted, cancel=self.cancel)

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
            self.step("Shrinking a failure")
            found, file = shrink(found, runner, others), self.folder / "counterexample.cnf"
            write_trial(found.trial, runner.mode, file)
        finding = self.lines.blame(found, [each for each in results if not each.failure])
        self.fail(replace(finding, clauses=len(found.trial.clauses)), file)

    def fail(self, finding: Finding, file: Path, *flags: str) -> None:
        root = self.home.root
        shown = file.relative_to(root) if file.is_relative_to(root) else file
        words = ["hacklab", "check", self.spelling, *flags, *["--interpreted"] * self.interpreted]
        replay = shlex.join([*words, "--replay", str(shown)])
        self.findings.append(replace(finding, counterexample=file, replay=replay))
        raise Failed

    def count_answers(self, results: Sequence[Result], what: str) -> None:
        ran = [each for each in results if each.signature is not None]
        models, proofs = sum(each.models for each in ran), sum(each.proofs for each in ran)
        conflicts = sum(each.conflicts for each in ran)
        effort = f" ({count(conflicts, 'conflict')})" if conflicts else ""
        self.passed.append(
            f"No fault in {count(len(ran), 'run')} {what}{effort}; "
            f"{count(models, 'model')} and {count(proofs, 'proof')} verified."
        )

    def compare(self, results: Sequence[Result], again: Sequence[Result]) -> bool:
        """Record whether two runs of the same trials made the same search."""
        differing, compared = differences(results, again)
        if differing:
            message = "Two runs on one formula made different searches, so results cannot be "
            message += "repeated. Take chance from the solver's own seeded generator, not a clock."
            self.note(Kind.REPEATABILITY, Severity.WARNING, message)
        elif compared:
            self.passed.append("It is repeatable.")
        return not differing

    def compare_with_base(self, results: Sequence[Result], bases: Sequence[Result]) -> None:
        differing, compared = differences(results, bases)
        if differing:
            self.passed.append(
                f"Its search differs from the base's on {differing} of {compared} formulas."
            )
        elif self.patched.parts and not (self.patched.sizes or self.patched.header.options):
            message = "It changes nothing yet. Was the edit saved?"
            self.note(Kind.SIGNATURE, Severity.NOTE, message)
        elif compared and self.patched.parts:
            message = f"Its signature is the base's on all {compared} formulas: it is a pure "
            self.note(Kind.SIGNATURE, Severity.NOTE, f"{message}speed change, or it never runs.")


def differences(these: Sequence[Result], those: Sequence[Result]) -> tuple[int, int]:
    """On how many trials the searches differ, and on how many both are known."""
    pairs = [
        (a.signature, b.signature) for a, b in zip(these, those, strict=False) if a.trial == b.trial
    ]
    known = [(a, b) for a, b in pairs if a is not None and b is not None]
    return sum(a != b for a, b in known), len(known)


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
