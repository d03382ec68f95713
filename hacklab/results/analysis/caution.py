"""A warning about a comparison, and the closed set of kinds that there are."""

from dataclasses import dataclass
from enum import StrEnum

from hacklab.results.display.numbers import one_line


class Concern(StrEnum):
    UNFINISHED = "unfinished"  # The bench was interrupted, or is still going.
    SHORT = "short"  # On most scrambles, every solver was too quick to time.
    TIMEOUTS = "timeouts"
    BUSY = "busy"  # Many runs waited for their core, or saw a high load.
    CRASHES = "crashes"
    DISK = "disk"  # A run wrote more than the disk limit.
    UNCHECKED = "unchecked"
    COUNTERS = "counters"  # A hack changes how the counters are printed.
    INTERPRETED = "interpreted"
    UNEVEN = "uneven"  # The solvers did not all make the same runs.
    REUSED = "reused"
    LEFT_OUT = "left-out"  # Stored runs under other rules or limits were not counted.
    WRONG_BEFORE = "wrong-before"  # The same solver was wrong in another bench.
    FEW_UNITS = "few-units"  # No result on so few runs could be conclusive.
    PAR2_DISAGREES = "par2-disagrees"
    TUNED = "tuned"  # Several other solvers or revisions were tried on this suite before.


@dataclass(frozen=True)
class Caution:
    """One warning."""

    kind: Concern
    finding: str
    advice: str

    def __str__(self) -> str:
        return one_line(f"{self.finding} {self.advice}")
