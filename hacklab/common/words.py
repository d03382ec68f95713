"""The closed sets of words that runs and comparisons are described in."""

from enum import StrEnum
from typing import Literal

SIGNATURE = ("restarts", "conflicts", "decisions", "propagations", "conflict_literals")
Dialect = Literal["competition", "minisat"]
"""How a program is called, and how it gives its answer."""


class Answer(StrEnum):
    """What a solver claimed. Nothing here has been checked."""

    SAT = "SAT"
    UNSAT = "UNSAT"
    OPTIMUM = "OPTIMUM"
    UNSUPPORTED = "UNSUPPORTED"
    UNKNOWN = "UNKNOWN"


class Verdict(StrEnum):
    """What hacklab found out about a run."""

    VERIFIED = "verified"
    UNVERIFIED = "unverified"
    WRONG = "wrong"
    TIMEOUT = "timeout"
    MEMOUT = "memout"
    CRASH = "crash"
    UNKNOWN = "unknown"

    @property
    def stands(self) -> bool:
        """Whether the answer was given within the limits and nothing speaks against it."""
        return self in (Verdict.VERIFIED, Verdict.UNVERIFIED)


class Conclusion(StrEnum):
    """What a comparison shows."""

    FASTER = "faster"
    SLOWER = "slower"
    SAME = "same"
    INCONCLUSIVE = "inconclusive"
    DISQUALIFIED = "disqualified"


class Ranking(StrEnum):
    """How solvers are put in order: by PAR-2, or by runs solved and then time on one clock."""

    PAR2 = "par2"
    SOLVED_CPU = "solved-cpu"
    SOLVED_WALL = "solved-wall"
