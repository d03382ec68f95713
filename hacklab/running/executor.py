"""The door that the local pool and a cluster share."""

from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Protocol, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Parcel:
    """A file or folder that jobs need, wherever they run. `Executor.ship` makes one."""

    origin: Path
    digest: str = ""  # of its content; empty if it never leaves this machine


@dataclass(frozen=True)
class Slot:
    """The place where one job runs. Pass `cores` and `cancel` on to `execute`."""

    cores: tuple[int, ...]  # empty where runs cannot be bound
    cancel: Event
    sharing: int = 1  # how many jobs run on this machine at a time
    crowded: bool = False  # whether there are too few cores for each job to have its own
    path: Callable[[Parcel], Path] = field(default=lambda parcel: parcel.origin)
    memory_mb: int | None = None  # its share of a batch job or container, if it runs in one


class Executor(Protocol):
    @property
    def slots(self) -> int:
        """How many jobs run at a time."""

    def ship(self, path: Path) -> Parcel:
        """Offer a file or folder to jobs, which find their copy with `slot.path(parcel)`."""

    def run(
        self, jobs: Iterable[Callable[[Slot], T]], cancel: Event | None = None
    ) -> Generator[T, None, None]:
        """Yield each job's result as it ends. Jobs are drawn only as slots come free.

        A job is picklable, and runs whole in one slot. Its exception is raised here. Setting
        `cancel` raises `Cancelled`. However this ends, the jobs under way are stopped.
        """

    def close(self) -> None:
        """Give back whatever the executor holds."""
