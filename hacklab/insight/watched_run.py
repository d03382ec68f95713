"""Runs the base or a hack in the sandbox, under a script that watches it from inside."""

import json
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import Any, TypeVar

from hacklab.common.errors import HackError, HacklabError
from hacklab.common.scratch import scratch
from hacklab.formats.solver_output import read_output
from hacklab.hacks.patched import Patched
from hacklab.running.cores import usable_cores
from hacklab.running.limits import Limits
from hacklab.running.process import Command, Ending, execute
from hacklab.solvers.build.own_base import python_env
from hacklab.solvers.options import checked_options, option_flags

T = TypeVar("T")
Progress = Callable[[str], object]

WATCHER = Path(__file__).with_name("watcher.py")
NOTES = "notes.json"
MEMORY_MB = 4096
SECONDS_TO_END = 10.0  # After the time limit, to reach a point where it can stop.
_ORDERLY = (0, 10, 20, 30)  # The exit codes of no answer, SAT, UNSAT and an optimum.


@dataclass(frozen=True)
class Watched:
    notes: Any
    """What the watcher wrote down."""
    signature: dict[str, int]
    stopped: bool
    """By the time limit, before it had an answer."""


def run_watched(
    patched: Patched,
    tree: Path,
    watch: Sequence[str],
    file: Path,
    flags: Sequence[str],
    seconds: float,
    cancel: Event | None,
) -> Watched:
    """`tree` is a build of `patched`, and `watch` tells watcher.py what to do."""
    flags = [*option_flags(checked_options(patched)), *flags, "-verb=0", str(file)]
    command = Command(
        argv=[sys.executable, "-P", str(WATCHER), NOTES, *watch, "--", *flags],
        env=python_env(tree),
        readable=[WATCHER, tree, file],
    )
    with scratch() as folder:
        limits = Limits.by_cpu(seconds, MEMORY_MB)
        done = execute(command, limits, folder, grace=SECONDS_TO_END, cancel=cancel)
        stopped = done.ending.timed_out
        if not (stopped or done.ending is Ending.EXITED) or done.exit_code not in (*_ORDERLY, None):
            cause = f"{patched.name} {done.reason}. Its output ended with:\n{done.tail}"
            raise HackError(cause, f"`hacklab check {patched.name}` looks for the fault.")
        try:
            notes = json.loads((folder / NOTES).read_bytes())
        except (OSError, ValueError):
            cause = f"{patched.name} did not stop in good order when its {seconds:g} s were up."
            raise HacklabError(cause, "Give it more time with --timeout.") from None
        return Watched(notes, read_output(done.output).signature, stopped)


def side_by_side(work: Callable[[Patched], T], solvers: Sequence[Patched], stop: Event) -> list[T]:
    """Do the same for each solver, at the same time if there are cores for that."""
    with ThreadPoolExecutor(min(len(solvers), usable_cores())) as threads:
        try:
            return list(threads.map(work, solvers))
        except KeyboardInterrupt:
            stop.set()
            raise
