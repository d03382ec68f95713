"""What a Dask worker does for cluster.py."""

import pickle
from threading import Event, Thread

from hacklab.running import parcels
from hacklab.running.cores import claimed, usable_cores
from hacklab.running.executor import Slot
from hacklab.running.launch import CANCEL_CHECK


def work(pickled_job: bytes, cores: int, sharing: int) -> bytes:
    """Run one job. It is stopped when nobody waits for it, even if the client was killed."""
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
        with claimed(cores) as (held, shared):
            crowded = shared or sharing * cores > usable_cores()
            slot = Slot(held, stop, sharing, crowded, parcels.local_copy)
            return pickle.dumps(pickle.loads(pickled_job)(slot))
    finally:
        stop.set()
