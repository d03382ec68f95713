"""What a run may use."""

from dataclasses import dataclass
from typing import Self

MB = 1 << 20
LOG_BYTES = MB  # of each stream; beyond it only answer lines and the last lines are kept
LONGEST_STRETCH = 10  # an overloaded machine lengthens the wall limit by at most this factor


@dataclass(frozen=True)
class Limits:
    """Seconds and MiB, each for the whole process tree.

    With a CPU limit, `wall` is there for runs that sleep, so time spent waiting for a busy core
    does not count against it. With `cpu=None`, it is the limit and is strict.
    """

    cpu: float | None
    wall: float
    memory_mb: int
    cores: int = 1
    output_mb: int = 1024  # answer lines
    disk_mb: int = 16384  # all files in the run's folder, the proof included
    processes: int = 512  # threads count too

    @classmethod
    def by_cpu(cls, seconds: float, memory_mb: int, cores: int = 1) -> Self:
        return cls(seconds, 2 * seconds + 5, memory_mb, cores)

    @classmethod
    def by_wall(cls, seconds: float, memory_mb: int, cores: int = 1) -> Self:
        return cls(None, seconds, memory_mb, cores)
