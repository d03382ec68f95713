"""Work that must not hold up the keys: it runs in threads, and reports on the event loop."""

import inspect
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event, Thread
from typing import Any, TypeVar

from hacklab.common.errors import Cancelled

T = TypeVar("T")
Failed = Callable[[Exception], object]
SECONDS_TO_END = 10.0


@dataclass(eq=False)
class Work:
    """Long work. One with a `label` shows in the status line, and the user can stop it."""

    label: str = ""
    cancel: Event = field(default_factory=Event)
    thread: Thread | None = None
    is_seen: bool = True
    started: float = field(default_factory=time.monotonic)
    _stoppers: list[Callable[[], object]] = field(default_factory=list)

    def stop(self) -> None:
        self.cancel.set()
        for stopper in self._stoppers:
            stopper()

    def on_stop(self, stopper: Callable[[], object]) -> None:
        """For work that has a way of its own to be cancelled."""
        self._stoppers.append(stopper)
        self.go_on()

    def go_on(self, *_: object) -> None:
        """For a progress callback, which is the only way to stop some work."""
        if self.cancel.is_set():
            raise Cancelled


class Jobs:
    """`deliver` calls a function on the event loop, and `report` shows an error there."""

    def __init__(self, deliver: Callable[..., object], report: Failed) -> None:
        self._deliver, self._report = deliver, report
        self._lane = ThreadPoolExecutor(1, "hacklab-tui")
        self._closed = False
        self.long_ones: list[Work] = []
        self.pending = 0

    def quick(
        self,
        work: Callable[[], T],
        then: Callable[[T], object] | None = None,
        failed: Failed | None = None,
    ) -> None:
        """These run one after another, so a read sees every write that was asked for before it."""
        if not self._closed:
            self.pending += 1
            self._lane.submit(self._work, work, then, failed, None)

    def long(
        self,
        label: str,
        work: Callable[[Work], T],
        then: Callable[[T], object] | None = None,
        failed: Failed | None = None,
    ) -> Work:
        """It starts after the quick work that is waiting, so it sees the last edit."""
        job = Work(label)
        arguments = (lambda: work(job), then, failed, job)
        job.thread = Thread(target=self._work, args=arguments, daemon=True)
        if not self._closed:
            self.pending += 1
            self.long_ones.append(job)
            self._lane.submit(job.thread.start)
        return job

    def unseen(
        self, work: Callable[[Work], T], then: Callable[[T], object], failed: Failed
    ) -> Work:
        """Work that nobody waits for, but whose children must end before the app does."""
        job = self.long("In the background", work, then, failed)
        job.is_seen = False
        return job

    @property
    def visible(self) -> list[Work]:
        return [job for job in self.long_ones if job.label and job.is_seen]

    def close(self) -> None:
        """Cancel the long work, and wait until its children have ended and all edits are saved."""
        self._closed = True
        for job in self.long_ones:
            job.stop()
        self._lane.shutdown()
        deadline = time.monotonic() + SECONDS_TO_END
        for job in self.long_ones:
            if job.label and job.thread:
                job.thread.join(max(0.0, deadline - time.monotonic()))

    def _work(
        self,
        work: Callable[[], T],
        then: Callable[[T], object] | None,
        failed: Failed | None,
        job: Work | None,
    ) -> None:
        ending: tuple[Callable[[Any], object] | None, object]
        try:
            ending = then, work()
        except Exception as error:
            ending = failed or self._report, error
        if not self._closed:
            self._deliver(self._end, *ending, job)

    async def _end(
        self, callback: Callable[[Any], object] | None, result: object, job: Work | None
    ) -> None:
        if job:
            self.long_ones.remove(job)
        try:
            if callback and inspect.iscoroutine(waited := callback(result)):
                await waited
        except Exception as error:
            self._report(error)
        finally:
            self.pending -= 1
