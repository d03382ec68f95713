"""What the supervisor and its plain stand-in are given, and what they report."""

from dataclasses import dataclass
from pathlib import Path

from hacklab.common.errors import HacklabError
from hacklab.running.execution import Arrival, Command, Ending
from hacklab.running.limits import Limits


@dataclass(frozen=True)
class Launch:
    command: Command  # with its whole environment and all that it may read
    limits: Limits
    folder: Path
    cores: tuple[int, ...]
    grace: float
    output: int  # file descriptors
    errors: int


@dataclass(frozen=True)
class Usage:
    stopped_for: Ending | None
    status: int  # the exit code, or minus the signal
    cpu: float
    wall: float
    waited: float
    memory: int  # bytes
    memory_exact: bool
    output_cut: bool
    arrivals: tuple[Arrival, ...]


def incomplete(cause: str) -> HacklabError:
    """The error for a run that failed through no fault of its own."""
    return HacklabError(
        f"a run could not be completed: {cause or 'its supervisor was killed'}.",
        "Finished runs are kept. Check the free disk space, and run `hacklab doctor`.",
    )
