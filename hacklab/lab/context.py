"""A lab's folder, and the parts that are set up from it."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import InputError
from hacklab.common.folders import LAB_STATE
from hacklab.hacks.collection import HackCollection
from hacklab.lab.bench.plan import MEMORY_MB
from hacklab.lab.request import Request
from hacklab.lab.settings import NAMES, Settings, read_settings
from hacklab.results.store.store import Store
from hacklab.running.executor import Executor
from hacklab.running.pool import Pool
from hacklab.solvers.external import parse_definition
from hacklab.solvers.resolver import Resolver

SLURM = "slurm"

log = logging.getLogger("hacklab")


def lab_around(folder: Path) -> Path:
    """`folder` is the lab, unless it lies in a lab's work trees, hacks or suites."""
    for inner in (folder, *folder.parents):
        is_lab = any((inner.parent / name).exists() for name in (LAB_STATE, *NAMES))
        if inner.name in (LAB_STATE, "hacks", "benchmarks") and is_lab:
            return inner.parent
    return folder


class Context:
    def __init__(self, root: Path) -> None:
        if not root.is_dir():
            raise InputError("there is no such folder.", "Any folder can be a lab.", root)
        self.root, self.state = root, root / LAB_STATE
        self.results = self.state / "results.sqlite"

    @cached_property
    def settings(self) -> Settings:
        return read_settings(self.root)

    @cached_property
    def collection(self) -> HackCollection:
        said: set[str] = set()

        def notify(text: str) -> None:
            if text not in said:
                log.warning("%s", text)
            said.add(text)

        return HackCollection(self.root, self.settings.base, notify)

    def resolver(self, external: Mapping[str, str] | None = None) -> Resolver:
        defined = (parse_definition(f"{name}={text}") for name, text in (external or {}).items())
        return Resolver(self.collection, {**self.settings.solvers, **dict(defined)})

    def store(self) -> Store:
        store = Store(self.results)
        if not (ignored := self.state / ".gitignore").exists():
            with suppress(OSError):
                write_bytes(ignored, b"*\n")
        return store

    def executor(self, request: Request, cores: int = 1) -> Executor:
        if not request.scheduler:
            return Pool(request.jobs, cores)
        from hacklab.running.cluster.dask_executor import Cluster
        from hacklab.running.cluster.slurm import Queue

        if request.scheduler.lower() != SLURM:
            return Cluster(request.scheduler, request.jobs, cores)
        if self.settings.slurm is None:
            remedy = "Add one: `slurm: {queue: batch, jobs: 4, cores: 8, memory: 32GB}`."
            raise InputError(f"{NAMES[0]} describes no Slurm queue.", remedy)
        run_mb = max(request.memory or MEMORY_MB, self.settings.checker.memory_mb or 0)
        return Cluster(Queue(self.settings.slurm, self.state, run_mb), request.jobs, cores)
