"""What a Dask worker does for dask_executor.py."""

import math
import pickle
from threading import Event, Thread
from typing import NamedTuple

from hacklab.running.cluster import file_transfer
from hacklab.running.cores import claimed, memory_quota, usable_cores
from hacklab.running.executor import Slot
from hacklab.running.limits import MB
from hacklab.running.sandbox.launch import CANCEL_CHECK


class Share(NamedTuple):
    """What a job gets of its worker."""

    cores: int
    jobs_on_worker: int
    jobs_on_host: int
    memory_mb: int | None
    """Of a batch job. Otherwise the worker looks up its own limit."""


def work(pickled_job: bytes, share: Share) -> tuple[bytes, bool]:
    """Run one job; return its result, and whether it had to share its cores.

    It is stopped when nobody waits for it, even if the client was killed.
    """
    from distributed import get_worker
    from distributed.core import Status

    worker, stop = get_worker(), Event()
    task = worker.state.tasks[worker.get_current_task()]

    def stop_when_unwanted() -> None:
        while not stop.wait(CANCEL_CHECK):
            if task.state != "executing" or worker.status in (Status.closing, Status.closed):
                stop.set()

    Thread(target=stop_when_unwanted, daemon=True).start()
    try:
        with claimed(share.cores) as (held, shared):
            crowded = shared or share.jobs_on_worker * share.cores > usable_cores()
            quota = memory_quota() / MB / share.jobs_on_worker
            memory_mb = share.memory_mb or (int(quota) if math.isfinite(quota) else None)
            slot = Slot(
                held, stop, share.jobs_on_host, crowded, file_transfer.local_copy, memory_mb
            )
            return pickle.dumps(pickle.loads(pickled_job)(slot)), crowded
    finally:
        stop.set()
