"""What each plot of a trace shows. Every form of output draws these."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from hacklab.insight.trace.tracing import Trace, TracedRun, TracePoint

Curve = list[tuple[float, float]]

MEAN_TITLES = {
    "learnts": "learnt clauses kept",
    "lbd": "LBD of new clauses",
    "size": "literals in new clauses",
    "trail": "trail length at conflicts",
    "level": "decision level at conflicts",
}


@dataclass(frozen=True)
class Panel:
    """Curves over conflicts, by solver. All panels of a trace end at the same conflict."""

    title: str
    curves: dict[str, Curve]
    end: int


@dataclass(frozen=True)
class Stretch:
    """Neighbouring points of a run, taken together."""

    points: Sequence[TracePoint]
    conflicts_before: int
    seconds_before: float

    @property
    def last(self) -> TracePoint:
        return self.points[-1]

    def mean(self, name: str) -> float:
        total, before = 0.0, self.conflicts_before
        for point in self.points:
            total += getattr(point, name) * (point.conflicts - before)
            before = point.conflicts
        return total / max(1, before - self.conflicts_before)

    def rate(self) -> float | None:
        """Conflicts a second, if the stretch is long enough to be timed."""
        seconds = self.last.seconds - self.seconds_before
        return (self.last.conflicts - self.conflicts_before) / seconds if seconds > 1e-4 else None


def panels(trace: Trace, steps: int) -> list[Panel]:
    """Both solvers are averaged over equal stretches, so that neither looks the noisier."""
    end = max(run.points[-1].conflicts for run in trace.runs.values())
    if not end:
        return []
    stretches = {name: list(_stretches(run, end, steps)) for name, run in trace.runs.items()}

    def panel(title: str, value: Callable[[Stretch], float | None]) -> Panel:
        curves: dict[str, Curve] = {
            name: [(one.last.conflicts, y) for one in own if (y := value(one)) is not None]
            for name, own in stretches.items()
        }
        return Panel(title, {name: curve for name, curve in curves.items() if curve}, end)

    def mean_panel(name: str) -> Panel:
        return panel(MEAN_TITLES[name], lambda stretch: stretch.mean(name))

    def counter_panel(name: str) -> Panel:
        return panel(f"s.{name}", lambda stretch: stretch.last.counters.get(name))

    points = (point for run in trace.runs.values() for point in run.points)
    every = [
        panel("restarts so far", lambda stretch: stretch.last.restarts),
        *map(mean_panel, MEAN_TITLES),
        panel("conflicts a second", Stretch.rate),
        *map(counter_panel, dict.fromkeys(name for point in points for name in point.counters)),
    ]
    return [each for each in every if each.curves]


def _stretches(run: TracedRun, end: int, steps: int) -> Iterator[Stretch]:
    conflicts, seconds = 0, run.first_conflict
    for _, points in groupby(run.points, lambda point: (point.conflicts - 1) * steps // end):
        stretch = Stretch(list(points), conflicts, seconds)
        conflicts, seconds = stretch.last.conflicts, stretch.last.seconds
        yield stretch
