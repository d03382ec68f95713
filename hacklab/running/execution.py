"""What is run, and what came of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from signal import Signals
from typing import NamedTuple


@dataclass(frozen=True)
class Command:
    """A program and what it needs. No shell reads `argv`."""

    argv: Sequence[str]
    env: Mapping[str, str] = field(default_factory=dict)  # on top of a minimal environment
    readable: Sequence[Path] = ()  # besides the program, system folders and Python
    hidden: Sequence[Path] = ()  # stays closed even inside a readable folder: the lab, say


class Ending(StrEnum):
    """Why a run ended. Passing a limit counts, even if the program then exited by itself."""

    EXITED = "exited"
    SIGNALLED = "signalled"  # by a signal that hacklab did not send
    TIMEOUT = "timeout"  # the CPU limit
    WALL_TIMEOUT = "wall_timeout"
    MEMOUT = "memout"
    OUTPUT_LIMIT = "output_limit"
    DISK_LIMIT = "disk_limit"
    PROCESS_LIMIT = "process_limit"

    @property
    def timed_out(self) -> bool:
        return self in (Ending.TIMEOUT, Ending.WALL_TIMEOUT)


class Arrival(NamedTuple):
    """When the output, up to byte `offset`, had arrived."""

    offset: int
    wall: float
    cpu: float


@dataclass(frozen=True)
class Execution:
    """The measurement of a finished run. None of its processes is left."""

    ending: Ending
    exit_code: int | None  # None if a signal ended the program
    signal: int | None
    cpu: float
    wall: float
    memory_mb: float
    output: Path  # standard output, in the run's folder
    errors: Path  # standard error, likewise
    tail: str = ""  # the last lines of both, safe to print
    output_cut: bool = False
    memory_exact: bool = True  # otherwise `memory_mb` is a lower bound
    waited: float = 0.0  # about how long the run was ready to go on but had no core
    arrivals: tuple[Arrival, ...] = ()  # of `o` and `s` lines

    @property
    def succeeded(self) -> bool:
        return self.ending is Ending.EXITED and self.exit_code == 0

    @property
    def reason(self) -> str:
        """How it ended, to follow a subject such as "the solver"."""
        return {
            Ending.EXITED: f"exited with code {self.exit_code}",
            Ending.SIGNALLED: f"was ended by {_signal_name(self.signal)}",
            Ending.TIMEOUT: "reached the CPU time limit",
            Ending.WALL_TIMEOUT: "reached the wall-clock limit",
            Ending.MEMOUT: "reached the memory limit",
            Ending.OUTPUT_LIMIT: "printed more than the output limit",
            Ending.DISK_LIMIT: "wrote more than the disk limit",
            Ending.PROCESS_LIMIT: "started too many processes or threads",
        }[self.ending]


def _signal_name(number: int | None) -> str:
    return next((known.name for known in Signals if known == number), f"signal {number}")
