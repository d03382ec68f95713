"""Runs jobs on the workers of a Dask cluster."""

import importlib.metadata
import logging
import pickle
import platform
import time
import uuid
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from threading import Event, Lock
from typing import Any

from hacklab.common.errors import Cancelled, HacklabError
from hacklab.running.cluster import file_transfer, schedulers, worker
from hacklab.running.cluster.slurm import BatchJobs, Queue, batch_jobs
from hacklab.running.executor import Parcel, Slot, T
from hacklab.running.sandbox.launch import CANCEL_CHECK

ROLL_CALL_EVERY = 0.5
FETCH_SECONDS = 30  # a worker can be lost between ending a job and handing over its result
MOST_ATTEMPTS = 3
MOST_SLOTS = 4096

log = logging.getLogger("hacklab")


class WorkerLost(Exception):
    pass


@dataclass
class Errand:
    """A job on its way."""

    pickled: bytes
    parcels: set[Parcel]
    worker: str = ""
    attempts: int = 0


class Cluster:
    """An `Executor` on the scheduler at an address, or on a Slurm queue.

    A worker offers one slot for every `cores` of its threads; `jobs` caps the total. hacklab
    chooses the worker itself, because it must send a job's files there first.
    """

    def __init__(self, scheduler: str | Queue, jobs: int | None = None, cores: int = 1) -> None:
        schedulers.require_dask()
        self._batch: BatchJobs | None = None
        with ExitStack() as held:
            if isinstance(scheduler, Queue):
                self._batch = held.enter_context(batch_jobs(scheduler, cores))
            target = self._batch.cluster if self._batch else scheduler
            self._client = held.enter_context(schedulers.connected(target))
            self._held = held.pop_all()
        self._most_jobs, self._cores = jobs or MOST_SLOTS, cores
        self._shipped: dict[Path, Parcel] = {}
        self._workers: dict[str, int] = {}  # slots by address
        self._greeted: set[str] = set()
        self._crowded: set[str] = set()
        self._productive: set[str] = set()  # the workers that have finished a job
        self._sending: defaultdict[tuple[str, str], Lock] = defaultdict(Lock)
        self._last_roll_call = 0.0
        self._call_roll()

    @property
    def slots(self) -> int:
        return max(1, min(self._most_jobs, sum(self._workers.values())))

    def ship(self, path: Path) -> Parcel:
        path = path.absolute()
        if path not in self._shipped:
            self._shipped[path] = Parcel(path, file_transfer.digest(path))
        return self._shipped[path]

    def run(
        self, jobs: Iterable[Callable[[Slot], T]], cancel: Event | None = None
    ) -> Generator[T, None, None]:
        fresh = (Errand(*file_transfer.packed(job)) for job in jobs)
        cancel, stop = cancel or Event(), Event()
        waiting: deque[Errand] = deque()
        running: dict[Future[bytes], Errand] = {}
        with ThreadPoolExecutor(self._most_jobs, "hacklab-errand") as threads:
            try:
                while not cancel.is_set():
                    self._call_roll()
                    free = self._free_slots(running.values())
                    # With nothing under way, one job is drawn to learn whether any is left.
                    wanted = max(len(free), not running) - len(waiting)
                    waiting.extend(islice(fresh, max(0, wanted)))
                    for address in free[: len(waiting)]:
                        errand = waiting.popleft()
                        errand.worker = address
                        running[threads.submit(self._attempt, errand, stop)] = errand
                    if not running and not waiting:
                        return
                    yield from self._collect(running, waiting)
            finally:
                stop.set()
        yield from (pickle.loads(future.result()) for future in running if not future.exception())
        raise Cancelled

    def close(self) -> None:
        self._held.close()

    def _call_roll(self) -> None:
        if time.monotonic() < self._last_roll_call + ROLL_CALL_EVERY:
            return
        threads = schedulers.threads_by_worker(self._client)
        if not threads and (self._workers or not self._last_roll_call):
            waiting_for = "Slurm to start a job" if self._batch else "one to join"
            log.warning("The cluster has no workers; waiting for %s.", waiting_for)
        self._workers = {address: max(1, n // self._cores) for address, n in threads.items()}
        if self._batch:
            self._batch.replace_ended()
        self._last_roll_call = time.monotonic()

    def _free_slots(self, errands: Iterable[Errand]) -> list[str]:
        """A worker's address for each free slot, the least busy workers first."""
        busy = Counter(errand.worker for errand in errands)
        free = [(n, w) for w, slots in self._workers.items() for n in range(busy[w], slots)]
        return [address for _, address in sorted(free)][: self._most_jobs - busy.total()]

    def _attempt(self, errand: Errand, stop: Event) -> bytes:
        address = errand.worker
        self._greet(address, stop)
        for parcel in self._call(address, stop, file_transfer.missing, list(errand.parcels)):
            self._send(parcel, address, stop)
        beside = (n for other, n in self._workers.items() if _host(other) == _host(address))
        counts = (min(n, self._most_jobs) for n in (self._workers.get(address, 1), sum(beside)))
        share = worker.Share(
            self._cores, next(counts), next(counts), self._batch.slot_mb if self._batch else None
        )
        result, is_crowded = self._call(address, stop, worker.work, errand.pickled, share)
        if is_crowded and address not in self._crowded:
            self._crowded.add(address)
            log.warning(
                "Runs share cores on the worker at %s, so their times are noisier. Give it at most "
                "one thread for each physical core, or lower --jobs.",
                address,
            )
        return result

    def _greet(self, address: str, stop: Event) -> None:
        """Other versions would measure and judge differently."""
        if address in self._greeted:
            return
        try:
            version = self._call(address, stop, importlib.metadata.version, "hacklab")
        except ImportError:
            version = "not installed"
        if version != (wanted := _own_version()):
            raise HacklabError(
                f"on the worker at {address}, hacklab is {version}.",
                f"Install hacklab {wanted} with its `cluster` extra on every worker.",
            )
        # Jobs travel as pickles, whose form differs between versions of Python.
        python, wanted = self._call(address, stop, platform.python_version), _own_python()
        if not python.startswith(f"{wanted}."):
            raise HacklabError(
                f"the worker at {address} runs Python {python}, and this machine {wanted}.",
                f"Use Python {wanted} on every worker.",
            )
        self._greeted.add(address)

    def _send(self, parcel: Parcel, address: str, stop: Event) -> None:
        with self._sending[_host(address), parcel.digest]:
            if self._call(address, stop, file_transfer.missing, [parcel]):
                transfer = uuid.uuid4().hex
                for piece in file_transfer.pieces(parcel):
                    self._call(address, stop, file_transfer.receive, transfer, piece)
                self._call(address, stop, file_transfer.unpack, transfer, parcel)

    def _call(self, address: str, stop: Event, function: Callable[..., T], *arguments: object) -> T:
        """Run `function` on one worker, and wait for its value."""
        from distributed import KilledWorker

        task = self._client.submit(function, *arguments, workers=[address], pure=False)
        ended = Event()
        task.add_done_callback(lambda _: ended.set())
        try:
            while not stop.is_set() and address in self._workers:
                if ended.wait(CANCEL_CHECK):
                    value: T = task.result(timeout=FETCH_SECONDS)
                    return value
        except TimeoutError:
            if task.status == "error":
                raise  # the job's own
        except (KilledWorker, CancelledError, Cancelled):
            stop.wait(2 * ROLL_CALL_EVERY)  # for the roll call to show that the worker is gone
        finally:
            task.release()
        raise WorkerLost

    def _collect(
        self, running: dict[Future[bytes], Errand], waiting: deque[Errand]
    ) -> Iterator[Any]:
        """Wait a moment, yield the results that came, and queue the jobs of lost workers again."""
        if not running:
            time.sleep(CANCEL_CHECK)
        done, _ = wait(running, CANCEL_CHECK, FIRST_COMPLETED)
        for future in sorted(done, key=lambda future: future.exception() is not None):
            errand = running.pop(future)
            if isinstance(future.exception(), WorkerLost):
                self._count_loss(errand)
                waiting.append(errand)
                continue
            self._productive.add(errand.worker)
            if self._batch:
                self._batch.note_progress()
            yield pickle.loads(future.result())

    def _count_loss(self, errand: Errand) -> None:
        if self._batch and errand.worker in self._productive:
            return  # A batch job that has done its share is expected to end.
        errand.attempts += 1
        if errand.attempts == MOST_ATTEMPTS:
            more_time = "a longer `walltime`" if self._batch else "more time"
            raise HacklabError(
                f"{MOST_ATTEMPTS} workers were lost while making the same runs.",
                f"Finished runs are kept. Give the workers {more_time} or more memory.",
            )
        log.warning("The worker at %s was lost; its runs go to another.", errand.worker)


def _own_python() -> str:
    return platform.python_version().rpartition(".")[0]


def _own_version() -> str:
    return importlib.metadata.version("hacklab")


def _host(address: str) -> str:
    return address.rpartition(":")[0]
