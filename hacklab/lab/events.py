"""What an experiment yields as it goes."""

from dataclasses import dataclass

from hacklab.common.errors import HacklabError
from hacklab.results.outcome import Outcome
from hacklab.results.records import Bench
from hacklab.results.run import Run


@dataclass(frozen=True)
class Notice:
    text: str


@dataclass(frozen=True)
class BuildStarted:
    solver: str


@dataclass(frozen=True)
class BuildEnded:
    solver: str
    error: HacklabError | None = None


@dataclass(frozen=True)
class BenchStarted:
    """Comes once, or once a phase. `runs` are still to be made, and `stored` ones stand."""

    bench: Bench
    runs: int
    stored: int
    slots: int


@dataclass(frozen=True)
class RunStarted:
    slot: int
    solver: str
    instance: str
    scramble: int


@dataclass(frozen=True)
class RunEnded:
    """The run is in the store by now. `done` counts up to the `runs` of `BenchStarted`."""

    slot: int
    run: Run
    done: int
    seconds_left: float


@dataclass(frozen=True)
class Provisional:
    """What the runs so far show. Stopping because it looks good would void its interval."""

    outcome: Outcome


@dataclass(frozen=True)
class Finished:
    outcome: Outcome


Event = (
    Notice
    | BuildStarted
    | BuildEnded
    | BenchStarted
    | RunStarted
    | RunEnded
    | Provisional
    | Finished
)
