"""What a check finds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple, Self

from hacklab.results.records import Student

Progress = Callable[[str, int, int], object]
"""Hears what is under way, how many steps are done, and how many there are. From any thread."""


class Severity(StrEnum):
    PROBLEM = "problem"  # the hack fails its check
    WARNING = "warning"
    NOTE = "note"


class Kind(StrEnum):
    SIZE = "size"
    BUILD = "build"
    CRASH = "crash"
    INVARIANT = "invariant"
    ENDLESS = "endless"
    ANSWER = "answer"
    PROOF = "proof"
    REPEATABILITY = "repeatability"
    MODES = "modes"  # compiled and interpreted differ
    SLOW = "slow"
    UNREACHED = "unreached"
    SIGNATURE = "signature"
    PACKAGE = "package"  # it would not run once exported
    UNCHECKED = "unchecked"  # a part of the check could not be done


class Place(NamedTuple):
    path: str
    """In the tree, as in `base_solver/core/reduce.py`."""
    line: int
    source: str = ""
    share: float | None = None
    """Of the solver's time, from 0 to 1, where that was measured."""

    def __str__(self) -> str:
        return f"{self.path}:{self.line}"


@dataclass(frozen=True)
class Finding:
    kind: Kind
    severity: Severity
    message: str
    places: tuple[Place, ...] = ()
    """Lines of the hack, the most telling first."""
    guessed: bool = False
    """The fault showed elsewhere, so `places` are only the lines most likely to be involved."""
    seen_at: Place | None = None
    """The base's own line at which the fault showed."""
    counterexample: Path | None = None
    clauses: int | None = None
    """How many the counterexample has."""
    replay: str = ""
    """A command, to be run in the lab, that shows the fault again."""

    @property
    def place(self) -> Place | None:
        return self.places[0] if self.places else None

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place and not self.guessed else self.message

    def to_json(self) -> dict[str, Any]:
        return {
            **vars(self),
            "places": [place._asdict() for place in self.places],
            "seen_at": self.seen_at._asdict() if self.seen_at else None,
            "counterexample": str(self.counterexample) if self.counterexample else None,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return replace(
            cls(**data),
            kind=Kind(data["kind"]),
            severity=Severity(data["severity"]),
            places=tuple(Place(**place) for place in data["places"]),
            seen_at=Place(**data["seen_at"]) if data["seen_at"] else None,
            counterexample=Path(data["counterexample"]) if data["counterexample"] else None,
        )


@dataclass(frozen=True)
class Check:
    name: str
    edit_distance: int | None
    """None if the hack cannot be read or applied."""
    sizes: Mapping[str, int] = field(default_factory=dict)
    """The edit distance of each changed file."""
    findings: tuple[Finding, ...] = ()
    """Problems first."""
    passed: tuple[str, ...] = ()
    """A sentence for each thing that was tried and held."""
    same_as: str | None = None
    """In a class, the first hack that makes the very same changes."""
    handed_in: bool = True
    """False for the line of a student in whose hand-in there is no hack."""
    student: Student | None = None
    """In a class: the short name, the author, and what deserves a look."""
    same_as_student: str | None = None
    """The short name of `same_as`."""

    @property
    def faults(self) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.severity is Severity.PROBLEM)

    @property
    def problems(self) -> tuple[str, ...]:
        return tuple(map(str, self.faults))

    @property
    def ok(self) -> bool:
        return not self.faults

    @property
    def sound(self) -> bool:
        """Nothing is wrong with it, unless it is its size."""
        return all(each.kind is Kind.SIZE for each in self.faults)

    @property
    def counterexample(self) -> Path | None:
        return next((each.counterexample for each in self.faults if each.counterexample), None)

    @property
    def state(self) -> str:
        """In one word: `ok`, `oversize`, `missing`, `broken`, `endless` or `unsound`."""
        if not self.handed_in:
            return "missing"
        if self.sound:
            return "ok" if self.ok else "oversize"
        kind = next(each.kind for each in self.faults if each.kind is not Kind.SIZE)
        if kind in (Kind.ANSWER, Kind.PROOF):
            return "unsound"
        return "endless" if kind is Kind.ENDLESS else "broken"

    @property
    def reason(self) -> str:
        """In one line: its gravest problem, or else its first warning, or that it does nothing."""
        gravest = sorted(self.faults, key=lambda each: each.kind is Kind.SIZE)
        warnings = [each for each in self.findings if each.severity is Severity.WARNING]
        idle = [each for each in self.findings if each.kind is Kind.SIGNATURE]
        told = next(map(str, [*gravest, *warnings, *idle]), "")
        # An error in the hack's file starts with the file, which is the name beside it.
        told = told.removeprefix(f"{self.name}: ").removeprefix(f"{self.name}, ")
        told = told.partition("\n")[0]
        if self.student:
            told = told.replace(self.name, self.student.name)
        twin = self.same_as_student or self.same_as
        return f"{told} Same as {twin}.".lstrip() if twin else told

    @property
    def line(self) -> Student | None:
        """The student's line in the class list, with what this check found."""
        return self.student and replace(self.student, check=self.state, reason=self.reason)

    @property
    def summary(self) -> str:
        if self.ok:
            return f"{self.name} passes its check."
        if self.sound:
            return f"{self.name} is too large, and size is its only problem."
        return f"{self.name} fails its check."

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "ok": self.ok,
            "state": self.state,
            "edit_distance": self.edit_distance,
            "sizes": dict(self.sizes),
            "problems": list(self.problems),
            "counterexample": str(self.counterexample) if self.counterexample else None,
            "findings": [each.to_json() for each in self.findings],
            "passed": list(self.passed),
            "same_as": self.same_as,
            "student": self.student.name if self.student else None,
            "author": self.student.author if self.student else None,
            "remarks": list(self.student.remarks) if self.student else [],
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        findings = tuple(map(Finding.from_json, data["findings"]))
        sizes = dict(data["sizes"])
        return cls(data["name"], data["edit_distance"], sizes, findings, tuple(data["passed"]))
