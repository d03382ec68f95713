"""Starts Dask workers as batch jobs of a Slurm queue, and replaces the jobs that end."""

import logging
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from hacklab.common.errors import HacklabError, InputError

EXAMPLE = "For example: `slurm: {queue: batch, jobs: 4, cores: 8, memory: 32GB}`."
WORKER_MB = 512  # for the worker's own Python
SQUEUE_EVERY = 20.0  # seconds; Slurm asks its users not to poll often
FRUITLESS_ROUNDS = 3
_NO_WEB_PAGE = "127.0.0.1:0"  # Dask's pages have no password, so they stay on their own machine.

log = logging.getLogger("hacklab")


@dataclass(frozen=True)
class Queue:
    description: Mapping[str, Any]
    """`jobs` is the number of batch jobs; the other keys are those of `SLURMCluster`."""
    folder: Path
    """On a disk that the nodes share. The keys for TLS lie there while the jobs run."""
    run_mb: int
    """The memory that one run, or the check of its proof, may take."""


class BatchJobs:
    """The jobs of one bench, and the scheduler to which their workers connect."""

    def __init__(self, cluster: Any, count: int, slot_mb: int) -> None:
        self.cluster, self._count, self.slot_mb = cluster, count, slot_mb
        self._joined: set[str] = set()
        self._fruitless = 0
        self._next_squeue = time.monotonic() + SQUEUE_EVERY

    def note_progress(self) -> None:
        self._fruitless = 0

    def replace_ended(self) -> None:
        """A job has ended if its worker has left, or if Slurm has dropped it before one came."""
        jobs = {name: job.job_id for name, job in dict(self.cluster.workers).items()}
        workers = [
            f"{each['name']}-" for each in [*self.cluster.scheduler_info["workers"].values()]
        ]
        present = {name for name in jobs if any(each.startswith(f"{name}-") for each in workers)}
        forgotten = self.cluster.worker_spec.keys() - jobs.keys()  # Dask saw their workers leave.
        ended = (self._joined - present) | forgotten | self._dropped(jobs, present)
        self._joined = present
        if not ended:
            return
        self._fruitless += len(ended)
        ids = ", ".join(sorted(jobs.get(name, name) for name in ended))
        if self._fruitless > FRUITLESS_ROUNDS * self._count:
            raise HacklabError(
                f"Slurm's jobs keep ending before they finish a run. The last was job {ids}.",
                "Finished runs are kept. The file slurm-JOB.out says why a job ended. "
                "If it ran out of time, raise `walltime` under `slurm:` in hacklab.yaml.",
            )
        log.warning("Slurm job %s has ended, probably at its walltime. Submitting another.", ids)
        self.submit(replacing=sorted(ended))

    def submit(self, replacing: list[str]) -> None:
        """Wait for `sbatch`, whose refusal Dask would only log."""
        from distributed.core import Status

        async def submitted() -> None:
            await self.cluster.scale_down(replacing)
            self.cluster.scale(jobs=self._count)
            await self.cluster

        try:
            self.cluster.sync(submitted)
        except (RuntimeError, ValueError, OSError) as error:
            for job in self.cluster.workers.values():
                if job.job_id is None:
                    job.status = Status.closed  # or closing the cluster fails
            said = str(error).rpartition("stderr:")[2].strip()
            remedy = "Check `slurm:` in hacklab.yaml."
            raise InputError(f"Slurm refused the job: {said}", remedy) from None

    def _dropped(self, jobs: Mapping[str, str], present: set[str]) -> set[str]:
        waiting = {name: job for name, job in jobs.items() if name not in present}
        if not waiting or time.monotonic() < self._next_squeue or not shutil.which("squeue"):
            return set()
        self._next_squeue = time.monotonic() + SQUEUE_EVERY
        command = ["squeue", "-h", "-o", "%i", "-j", ",".join(waiting.values())]
        listed = subprocess.run(command, capture_output=True, text=True, check=False)
        if listed.returncode and "Invalid job id" not in listed.stderr:
            return set()
        return {name for name, job in waiting.items() if job not in listed.stdout.split()}


@contextmanager
def batch_jobs(queue: Queue, run_cores: int) -> Iterator[BatchJobs]:
    """The jobs are cancelled when the block ends."""
    options = {"processes": 1, "nanny": False, "job_name": "hacklab", **queue.description}
    options.setdefault("python", shlex.quote(sys.executable))
    count, cores = _whole("jobs", options.pop("jobs", 1)), _whole("cores", options.get("cores"))
    if cores < run_cores:
        cause = f"slurm: a run takes {run_cores} cores, and a job has only {cores}."
        raise InputError(cause, "Raise `cores` in hacklab.yaml.")
    slots = cores // run_cores
    memory_mb = _enough_memory(options.get("memory"), slots, queue.run_mb)
    options["memory"] = f"{memory_mb}MiB"
    options.setdefault("job_mem", f"{memory_mb}M")
    if not shutil.which("sbatch"):
        raise InputError("there is no `sbatch` here.", "Run hacklab on the cluster's login node.")
    with ExitStack() as held:
        is_encrypted = options.pop("security", "tcp" not in str(options.get("protocol")))
        if is_encrypted:
            options["security"] = held.enter_context(_temporary_keys(queue.folder))
        cluster = held.enter_context(_cluster(options))
        jobs = BatchJobs(cluster, count, (memory_mb - WORKER_MB) // slots)
        jobs.submit(replacing=[])
        yield jobs


def megabytes(memory: object) -> int:
    """As Slurm reads it: a GB is 1024 MB, and a plain number counts MB."""
    found = re.fullmatch(r"(\d+(?:\.\d+)?) *(?:([KMGT])I?B?)?", str(memory).strip().upper())
    if not found:
        raise InputError(f"slurm: `memory` cannot be {memory!r}.", EXAMPLE)
    return int(float(found[1]) * 1024 ** ("KMGT".index(found[2] or "M") - 1))


def _enough_memory(described: object, slots: int, run_mb: int) -> int:
    """Slurm ends a whole job that takes more than it asked for."""
    needed = slots * run_mb + WORKER_MB
    given = needed if described is None else megabytes(described)
    if given < slots * run_mb:
        log.warning(
            "A Slurm job makes %d runs at a time, of up to %d MB each, so it asks for %d MB and "
            "not for %s. Lower --memory or `cores` to ask for less.",
            *(slots, run_mb, needed, described),
        )
    return max(given, needed)


def _whole(key: str, value: object) -> int:
    if value is None:
        raise InputError(f"slurm: `{key}` is missing.", EXAMPLE)
    if type(value) is not int or value < 1:
        raise InputError(f"slurm: `{key}` must be 1 or more, not {value!r}.", EXAMPLE)
    return value


@contextmanager
def _temporary_keys(parent: Path) -> Iterator[Any]:
    """Without them, every user of the login node could run code on the workers."""
    from distributed import security

    keys: Any = security.Security
    try:
        made = keys.temporary()
    except ImportError:
        remedy = "Install it: pip install 'hacklab[cluster]'"
        raise InputError("keys for a Slurm queue need `cryptography`.", remedy) from None
    parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="keys-", dir=parent) as folder:  # for its owner only
        cert, key = Path(folder, "cert.pem"), Path(folder, "key.pem")
        cert.write_text(made.tls_worker_cert)
        key.touch(0o600)
        key.write_text(made.tls_worker_key)
        files = {
            f"tls_{role}_{file.stem}": str(file)
            for role in ("client", "scheduler", "worker")
            for file in (cert, key)
        }
        yield keys(require_encryption=True, tls_ca_file=str(cert), **files)


def _cluster(options: dict[str, Any]) -> Any:
    cluster_type, job_type = _dask_jobqueue()

    def job(*arguments: Any, security: Any, worker_extra_args: Any = (), **others: Any) -> Any:
        """dask-jobqueue would put the keys' paths into the job's script without quotes."""
        files = security.get_tls_config_for_role("worker") if security else {}
        extra = ["--no-dashboard", "--dashboard-address", _NO_WEB_PAGE, *worker_extra_args]
        for name in files.keys() & {"ca_file", "cert", "key"}:
            extra += [f"--tls-{name.replace('_', '-')}", shlex.quote(files[name])]
        return job_type(*arguments, worker_extra_args=extra, **others)

    job.default_config_name = job_type.default_config_name  # type: ignore[attr-defined]
    try:
        own = {"dashboard": False, "dashboard_address": _NO_WEB_PAGE}
        options["scheduler_options"] = {**own, **options.get("scheduler_options", {})}
        return cluster_type(job_cls=job, **options)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"slurm: {str(error).partition('. Very likely')[0]}", EXAMPLE) from None


@cache
def _dask_jobqueue() -> tuple[Any, Any]:
    """Its import sets a handler for Ctrl-C. That fails in a thread, and would replace hacklab's."""
    set_handler, importer = signal.signal, threading.get_ident()

    def for_other_threads(number: Any, handler: Any) -> Any:
        return None if threading.get_ident() == importer else set_handler(number, handler)

    signal.signal = for_other_threads  # type: ignore[assignment]
    try:
        from dask_jobqueue.slurm import SLURMCluster, SLURMJob
    finally:
        signal.signal = set_handler
    return SLURMCluster, SLURMJob
