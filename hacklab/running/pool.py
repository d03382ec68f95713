"""Runs jobs side by side on this machine."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from pathlib import Path
from threading import Event

from hacklab.common.errors import Cancelled, InputError
from hacklab.running.cores import claimed, usable_cores
from hacklab.running.executor import Parcel, Slot, T

CANCEL_CHECK = 0.05


class Pool:
    """An `Executor` of `jobs` slots with `cores` cores each; by default, as many as fit.

    Jobs run in threads, since their work is done by child processes.
    """

    def __init__(self, jobs: int | None = None, cores: int = 1) -> None:
        if cores < 1 or (jobs is not None and jobs < 1):
            raise InputError("the numbers of jobs and of cores must be 1 or more.")
        usable = usable_cores()
        self.slots = jobs or max(1, usable // cores)
        self.cores = cores
        self.crowded = self.slots * cores > usable

    def ship(self, path: Path) -> Parcel:
        return Parcel(path.absolute())

    def run(
        self, jobs: Iterable[Callable[[Slot], T]], cancel: Event | None = None
    ) -> Generator[T, None, None]:
        waiting, stop = iter(jobs), Event()
        cancel = cancel or Event()
        running: set[Future[T]] = set()
        with ThreadPoolExecutor(self.slots, "hacklab-slot") as threads:
            try:
                while not cancel.is_set():
                    for job in islice(waiting, self.slots - len(running)):
                        running.add(threads.submit(self._in_slot, job, stop))
                    if not running:
                        return
                    done, running = wait(running, CANCEL_CHECK, FIRST_COMPLETED)
                    # Results before errors, so that no finished job is lost.
                    for future in sorted(done, key=lambda future: future.exception() is not None):
                        yield future.result()
            finally:
                stop.set()
        yield from (future.result() for future in running if not future.exception())
        raise Cancelled

    def close(self) -> None:
        """A pool holds nothing between calls of `run`."""

    def _in_slot(self, job: Callable[[Slot], T], stop: Event) -> T:
        with claimed(self.cores) as (cores, shared):
            return job(Slot(cores, stop, self.slots, self.crowded or shared))
