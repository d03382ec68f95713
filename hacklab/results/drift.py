"""Whether stored runs still time as they did, so that they may stand in for new ones."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean

from hacklab.results.grid import FLOOR
from hacklab.results.run import Run

PROBES = 4
IDEAL_SECONDS = 0.7  # Long enough to time, short enough not to be waited for.
TOLERANCE = 1.05


@dataclass(frozen=True)
class Drift:
    ratio: float | None  # Today's times over the stored ones; None if no pair could be timed.
    drifted: bool


def probes(stored: Iterable[Run]) -> list[Run]:
    """The few stored runs to make again."""
    solved = [run for run in stored if run.solved]
    return sorted(solved, key=lambda run: abs(_log_time(run) - math.log(IDEAL_SECONDS)))[:PROBES]


def drift(pairs: Iterable[tuple[Run, Run]]) -> Drift:
    """Judge (stored, made again) pairs. Whatever leaves a doubt counts as drift."""
    pairs = list(pairs)
    if not pairs or not all(_same_work(old, new) for old, new in pairs):
        return Drift(None, drifted=True)
    # Pairs under the floor always agree, and would water down those that do not.
    timed = [(old, new) for old, new in pairs if max(old.time, new.time) > FLOOR] or pairs
    ratio = math.exp(fmean(_log_time(new) - _log_time(old) for old, new in timed))
    return Drift(ratio, drifted=not 1 / TOLERANCE <= ratio <= TOLERANCE)


def _same_work(old: Run, new: Run) -> bool:
    return old.key == new.key and old.solved and new.solved and old.signature == new.signature


def _log_time(run: Run) -> float:
    return math.log(max(run.time, FLOOR))
