"""Traces solvers on one instance."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import pairwise
from threading import Event
from typing import Any

from hacklab.hacks.patched import Patched
from hacklab.insight.trace.instrument import traced
from hacklab.insight.watched_run import Progress, run_watched, side_by_side
from hacklab.solvers.build.own_base import Build, can_compile
from hacklab.suites.instance import Instance

MEANS = ("lbd", "size", "trail", "level")


@dataclass(frozen=True)
class TracePoint:
    """`conflicts`, `seconds` and `restarts` are running totals, and `learnts` is the number kept.

    `lbd`, `size`, `trail` and `level` are means over the conflicts since the point before.
    """

    conflicts: int
    seconds: float
    restarts: int
    learnts: int
    lbd: float
    size: float
    trail: float
    level: float
    counters: Mapping[str, float]
    """The values, at this point, of the numbers that the hack adds to the solver."""


@dataclass(frozen=True)
class TracedRun:
    points: tuple[TracePoint, ...]
    signature: Mapping[str, int]
    first_conflict: float
    """The seconds that had passed by then, mostly in reading and preprocessing."""
    stopped: bool


@dataclass(frozen=True)
class Trace:
    solver: str
    against: str
    instance: str
    timeout: float
    runs: Mapping[str, TracedRun]

    def to_json(self) -> dict[str, Any]:
        runs = self.runs.items()
        return {
            "solver": self.solver,
            "against": self.against,
            "instance": self.instance,
            "timeout": self.timeout,
            "series": {name: [asdict(point) for point in run.points] for name, run in runs},
            "signatures": {name: dict(run.signature) for name, run in runs},
            "stopped": {name: run.stopped for name, run in runs},
        }


def trace(
    solvers: Sequence[Patched],
    instance: Instance,
    flags: Sequence[str],
    timeout: float,
    progress: Progress,
    cancel: Event,
) -> Trace:
    """`solvers` has the hack first and the base last, or one solver alone."""

    def run_of(patched: Patched) -> TracedRun:
        progress(f"building a copy of {patched.name} that takes notes")
        build = Build(traced(patched), compiled=can_compile())
        build.make(cancel)
        progress(f"running {patched.name} on {instance.name}")
        mode = [*flags, *["-interpreted"] * (not build.compiled)]
        run = run_watched(patched, build.folder, ["trace"], instance.path, mode, timeout, cancel)
        points = _points(run.notes["readings"])
        return TracedRun(points, run.signature, run.notes["first_conflict"], run.stopped)

    names = [patched.name for patched in solvers]
    runs = dict(zip(names, side_by_side(run_of, solvers, cancel), strict=True))
    return Trace(names[0], names[-1], instance.name, timeout, runs)


def _points(readings: Sequence[Mapping[str, Any]]) -> tuple[TracePoint, ...]:
    points = []
    for before, now in pairwise([dict.fromkeys(("noted", *MEANS), 0), *readings]):
        conflicts = max(1, now["noted"] - before["noted"])
        points.append(
            TracePoint(
                **{name: now[name] for name in ("conflicts", "seconds", "restarts", "learnts")},
                **{name: (now[name] - before[name]) / conflicts for name in MEANS},
                counters={name: x + 0 for name, x in now["added"].items() if math.isfinite(x)},
            )
        )
    return tuple(points)
