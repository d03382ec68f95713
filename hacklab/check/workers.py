"""Runs the builds and runs of one check side by side."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event
from typing import Self, TypeVar

from hacklab.running.cores import usable_cores

FEWEST, MOST = 2, 4

T = TypeVar("T")


class Stop(Event):
    """Set by the check when the rest of its work is needless, or by the user who cancels it."""

    def __init__(self, cancel: Event | None) -> None:
        super().__init__()
        self._cancel = cancel or Event()

    def is_set(self) -> bool:
        return super().is_set() or self._cancel.is_set()


class Workers:
    """Tasks start in the order in which they are given, so a task may wait for an earlier one.

    Leaving the block by an exception, such as a fault that was found, stops what is under way.
    """

    def __init__(self, stop: Stop) -> None:
        self._stop = stop
        self._threads = ThreadPoolExecutor(min(max(FEWEST, usable_cores()), MOST), "hacklab-check")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error:
            self._stop.set()
        self._threads.shutdown(cancel_futures=True)

    def start(self, task: Callable[[], T]) -> Future[T]:
        return self._threads.submit(task)

    def give_up_waiting_tasks(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
