"""Reaches a Dask scheduler: a running one by its address, or a new one for a Slurm queue."""

import logging
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from typing import Any

from hacklab.common.errors import HacklabError, InputError

CONNECT_SECONDS = 15
SLURM_EXAMPLE = "For example: `slurm: {queue: batch, jobs: 4, cores: 8, memory: 32GB}`."


@contextmanager
def connected(scheduler: str | Mapping[str, Any]) -> Iterator[Any]:
    """A Dask client. A queue's batch jobs are cancelled when the block ends."""
    if not (find_spec("distributed") and find_spec("dask_jobqueue")):
        raise InputError("a cluster needs Dask.", "Install it: pip install 'hacklab[cluster]'")
    from distributed import Client

    # It would log a traceback for a lost connection, which hacklab reports in its own words.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    connect: Any = Client
    with ExitStack() as held:
        target = scheduler if isinstance(scheduler, str) else held.enter_context(_slurm(scheduler))
        try:
            client = connect(target, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"no Dask scheduler answers at {target!r}: {error}",
                "Give the address that `dask scheduler` printed, such as tcp://HOST:8786.",
            ) from None
        held.callback(client.close)
        yield client


def threads_by_worker(client: Any) -> dict[str, int]:
    try:
        if client.status == "running":
            return dict(client.nthreads())
    except OSError:
        pass
    raise HacklabError(
        "the connection to the Dask scheduler was lost.",
        "Finished runs are kept. Start the scheduler again and repeat the command.",
    )


@contextmanager
def _slurm(description: Mapping[str, Any]) -> Iterator[Any]:
    """`jobs` is the number of batch jobs; the other keys are those of `SLURMCluster`."""
    from dask_jobqueue.slurm import SLURMCluster

    options = {"processes": 1, "python": sys.executable, "job_name": "hacklab", **description}
    count = options.pop("jobs", 1)
    if type(count) is not int or count < 1:
        raise InputError(f"slurm: `jobs` must be 1 or more, not {count!r}.", SLURM_EXAMPLE)
    if lacking := [key for key in ("cores", "memory") if key not in options]:
        raise InputError(f"slurm: `{lacking[0]}` is missing.", SLURM_EXAMPLE)
    if not shutil.which("sbatch"):
        raise InputError("there is no `sbatch` here.", "Run hacklab on the cluster's login node.")
    try:
        no_dashboard = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        options["scheduler_options"] = {**no_dashboard, **options.get("scheduler_options", {})}
        cluster = SLURMCluster(**options)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"slurm: {error}", SLURM_EXAMPLE) from None
    with cluster:
        _submit(cluster, count)
        yield cluster


def _submit(cluster: Any, count: int) -> None:
    """Wait for `sbatch`, whose refusal Dask would only log."""
    from distributed.core import Status

    async def submitted() -> None:
        cluster.scale(jobs=count)
        await cluster

    try:
        cluster.sync(submitted)
    except RuntimeError as error:
        for job in cluster.workers.values():
            if job.job_id is None:
                job.status = Status.closed  # or closing the cluster fails
        said = str(error).rpartition("stderr:")[2].strip()
        raise InputError(
            f"Slurm refused the job: {said}", "Check `slurm:` in hacklab.yaml."
        ) from None
