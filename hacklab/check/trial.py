"""One formula with the way it is solved, what came of that, and its form as a file."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from hacklab.check.findings import Kind
from hacklab.common.atomic import write_bytes
from hacklab.common.errors import InputError
from hacklab.formats.compression import open_plain
from hacklab.formats.dimacs import read_dimacs
from hacklab.formats.integers import MAX_VARIABLE
from hacklab.hacks.tree import content_id

VERSION = 1
MARK = "c hacklab check "
LONGEST_MARK = 1 << 16

Clauses = Sequence[Sequence[int]]
Line = tuple[str, int]
Signature = tuple[tuple[str, int], ...]
"""Named counters that are equal for two runs if they made the same search."""


class Mode(StrEnum):
    CHECKED = "checked"
    INTERPRETED = "interpreted"
    COMPILED = "compiled"
    PROGRAM = "program"  # as a bench runs it; the others go through the library


class Question(NamedTuple):
    """A call of `solve` that comes before the last one, which has all clauses and assumes none."""

    after: int
    """How many clauses have been added by then."""
    assumptions: Sequence[int]


@dataclass(frozen=True)
class Trial:
    clauses: Clauses
    conflicts: int = 10_000
    """The budget of each call."""
    options: Mapping[str, str] = field(default_factory=dict)
    questions: Sequence[Question] = ()
    learnt_limit: int | None = None
    """A ceiling on the state's field of that name, which shortens the reduce interval."""
    haste: int = 0
    """Each conflict counts as so many more, which brings a hack's own schedules forward."""

    @property
    def size(self) -> tuple[int, int]:
        extras = len(self.options) + (self.learnt_limit is not None) + bool(self.haste)
        extras += sum(1 + len(each.assumptions) for each in self.questions)
        return len(self.clauses), sum(map(len, self.clauses)) + extras

    @cached_property
    def key(self) -> str:
        """Equal for equal trials."""
        return content_id(repr(self))

    @property
    def how(self) -> dict[str, Any]:
        """All but the clauses, as JSON values."""
        return {each.name: getattr(self, each.name) for each in fields(self)[1:]}

    @property
    def calls(self) -> list[Question]:
        return [*self.questions, Question(len(self.clauses), ())]


@dataclass(frozen=True)
class Failure:
    kind: Kind
    message: str
    frames: tuple[Line, ...] = ()
    """Files and lines of a traceback, the innermost last."""
    costly: bool = False
    """Seeing it again takes until a limit is reached."""
    error: str = ""
    """The name of the exception, if it was one."""
    at_import: bool = False
    """It came while the solver was loaded, so no formula has a part in it."""

    def is_like(self, other: "Failure") -> bool:
        if {self.kind, other.kind} <= {Kind.ANSWER, Kind.PROOF}:
            return True
        same_line = self.kind is Kind.ENDLESS or self.frames[-1:] == other.frames[-1:]
        return self.kind is other.kind and same_line


@dataclass(frozen=True)
class Result:
    trial: Trial
    failure: Failure | None = None
    signature: Signature | None = None
    """None if the run was cut short."""
    conflicts: int = 0
    models: int = 0
    proofs: int = 0
    reached: frozenset[Line] = frozenset()
    """Which of the hack's lines ran, where the mode can tell."""


class Runner(Protocol):
    @property
    def mode(self) -> Mode: ...

    def run(self, trials: Sequence[Trial], patience: float | None = None) -> Iterator[Result]:
        """In order, and lazily.

        Giving a `patience` asks for a quick look: no lines are noted, and the wait before a run
        is called endless is scaled by it.
        """


def write_trial(trial: Trial, mode: Mode, path: Path) -> None:
    """As DIMACS that any solver reads, with the rest in a comment."""
    variables = max((abs(literal) for clause in trial.clauses for literal in clause), default=0)
    lines = [
        MARK + json.dumps({"version": VERSION, "mode": mode, **trial.how}),
        f"p cnf {variables} {len(trial.clauses)}",
        *(" ".join(map(str, [*clause, 0])) for clause in trial.clauses),
    ]
    write_bytes(path, "\n".join([*lines, ""]).encode())


def read_trial(path: Path) -> tuple[Trial, Mode]:
    """A formula without the comment is solved once, by the checked build."""
    clauses = list(read_dimacs(path))
    with open_plain(path) as file:
        first = file.readline(LONGEST_MARK).decode("utf-8-sig", "replace")
    if not first.startswith(MARK):
        return Trial(clauses, conflicts=100_000), Mode.CHECKED
    try:
        how = json.loads(first.removeprefix(MARK))
        if how.get("version", VERSION) > VERSION:
            raise InputError("a newer hacklab wrote this.", "Upgrade hacklab.", path, 1)
        return _trial(clauses, how), Mode(how["mode"])
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        remedy = "Remove the line, or run the check again for a new counterexample."
        raise InputError("the comment on how to replay it is damaged.", remedy, path, 1) from None


def _trial(clauses: Clauses, how: Mapping[str, Any]) -> Trial:
    questions = [
        Question(max(0, int(after)), [*map(int, lits)]) for after, lits in how["questions"]
    ]
    if not all(0 < abs(lit) <= MAX_VARIABLE for each in questions for lit in each.assumptions):
        raise ValueError
    return Trial(
        clauses,
        conflicts=max(1, int(how["conflicts"])),
        options={name: str(value) for name, value in how["options"].items()},
        questions=sorted(questions, key=lambda each: each.after),
        learnt_limit=None if how["learnt_limit"] is None else int(how["learnt_limit"]),
        haste=max(0, int(how["haste"])),
    )
