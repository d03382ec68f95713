"""What a run is judged by, and what is found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import Any

from hacklab.common.words import Answer, Verdict
from hacklab.tracks.rules.rules import Call, Rules


class ProofDuty(Enum):
    """What it means when an UNSAT answer comes without a proof."""

    OFF = auto()
    """None was asked for, and none is looked at."""
    OPTIONAL = auto()
    """A peer: the answer is unverified, unless the rules insist on a proof."""
    REQUIRED = auto()
    """The base or a hack: the answer does not count."""


@dataclass(frozen=True)
class Attempt:
    """What a solver was asked to do."""

    call: Call
    rules: Rules
    duty: ProofDuty = ProofDuty.OPTIONAL
    dialect: str = "competition"
    known: Answer | None = None
    """The instance's status, if it is known."""


@dataclass(frozen=True)
class Judgement:
    answer: Answer
    verdict: Verdict
    reason: str = ""
    objective: int | None = None
    """Of a model that was checked. Smaller is better: see `sign`."""
    definitive: bool = True
    """False for an answer that settles nothing, such as a mere bound."""
    signature: Mapping[str, int] = field(default_factory=dict)
    counters: Mapping[str, int | float] = field(default_factory=dict)
    needs_check: bool = False
    """The verdict is `unverified` only until `Track.check` has looked at the proof."""
    proof: Path | None = None
    """The file that `Track.check` is to look at."""
    certifiable: bool = True
    """False if no certificate can be had for this instance, so an unchecked answer still counts."""
    check_time: float = 0.0
    timeline: tuple[tuple[float, int], ...] = ()
    """Wall-clock seconds, and the objective that the solver said it had reached by then."""
    extras: Mapping[str, Any] = field(default_factory=dict)
    """A track's own facts about the run, as JSON values."""

    @property
    def sign(self) -> int:
        """What turns an objective into the value that the user's file gives it."""
        return -1 if self.extras.get("maximise") else 1

    def to_json(self) -> dict[str, Any]:
        found = {"answer": self.answer, "verdict": self.verdict, "reason": self.reason}
        if self.objective is None:
            return found
        return {**found, "objective": self.sign * self.objective, "definitive": self.definitive}
