"""One solver on one instance: what was asked, and what came of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hacklab.common.words import Answer, Verdict

# Keys of `Run.extras`, for a run that the lab's means did not suffice to judge.
DISK_LIMIT = "disk_limit_mb"  # The limit that its files passed.
UNDECIDED_CHECK = "undecided_check"  # The checker that could not tell, and its limits.


class Conditions(NamedTuple):
    """What runs must have in common to be compared."""

    track: str
    rules: str
    timeout: float
    memory_mb: int | None
    cores: int = 1
    proofs: bool = True
    wall_clock: bool = False  # The timeout, and so every time compared, is wall time.


class RunKey(NamedTuple):
    """All that could change a run."""

    solver_id: str  # Covers the solver's content, build and options.
    instance_id: str
    scramble: int  # The scramble's seed; 0 is the file as it is.
    seed: int  # The seed that the solver was given.
    conditions: Conditions
    host: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    key: RunKey
    solver: str
    instance: str
    category: str = ""
    family: str = ""
    answer: Answer
    verdict: Verdict
    reason: str = ""
    # False for an answer that settles nothing: a mere bound, or a hack's unchecked UNSAT.
    definitive: bool = True
    cpu: float
    wall: float
    memory_mb: float = 0.0
    check_time: float = 0.0
    signature: Mapping[str, int] = field(default_factory=dict)
    counters: Mapping[str, int | float] = field(default_factory=dict)
    objective: int | None = None  # Smaller is better: see `sign`.
    timeline: tuple[tuple[float, int], ...] = ()  # Seconds, and the objective reached by then.
    tail: str = ""  # The last lines of output. Lists of stored runs leave it to `Store.tail`.
    sharing: int = 1  # How many runs had the machine at once, this one included.
    load: float = 0.0  # The machine's load average.
    extras: Mapping[str, Any] = field(default_factory=dict)  # A track's own facts, as JSON values.
    id: int = 0  # Given by the store; a later run has a higher one.

    @property
    def scramble(self) -> int:
        return self.key.scramble

    @property
    def seed(self) -> int:
        return self.key.seed

    @property
    def solved(self) -> bool:
        return self.definitive and self.verdict.stands

    @property
    def lacks_certificate(self) -> bool:
        """Whether it would count as solved, had the certificate that it owed been verified."""
        final = self.answer in (Answer.UNSAT, Answer.OPTIMUM)
        return final and self.verdict is Verdict.UNVERIFIED and not self.definitive

    @property
    def time(self) -> float:
        """Seconds on the clock that the timeout applies to."""
        return self.wall if self.key.conditions.wall_clock else self.cpu

    @property
    def has_model(self) -> bool:
        """Whether the run showed, beyond doubt, that its instance is satisfiable."""
        if self.answer is Answer.OPTIMUM:  # Only the promise that none is better may be unchecked.
            return self.verdict.stands
        return self.verdict is Verdict.VERIFIED and self.answer is Answer.SAT

    @property
    def sign(self) -> int:
        """What turns an objective into the value that the user's file gives it."""
        return -1 if self.extras.get("maximise") else 1

    def to_json(self) -> dict[str, Any]:
        return {
            "solver": self.solver,
            "instance": self.instance,
            "scramble": self.key.scramble,
            "answer": self.answer,
            "verdict": self.verdict,
            "reason": self.reason,
            "cpu": self.cpu,
            "wall": self.wall,
            "memory_mb": self.memory_mb,
            "signature": self.signature,
            "objective": self.objective and self.sign * self.objective,
            "definitive": self.definitive,
            "counters": self.counters,
            "timeline": self.timeline and [(t, self.sign * cost) for t, cost in self.timeline],
            "category": self.category,
            "family": self.family,
            "seed": self.key.seed,
            "host": self.key.host,
            "check_time": self.check_time,
            "extras": self.extras,
        }
