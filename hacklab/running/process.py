"""Runs one program under limits and in the sandbox, and measures it."""

import os
import re
import shutil
import stat
import subprocess
import tempfile
from pathlib import Path
from threading import Event
from typing import IO

from hacklab.common.errors import Cancelled, MachineError
from hacklab.running.execution import Command, Ending, Execution
from hacklab.running.limits import MB, Limits
from hacklab.running.sandbox import access, fallback, supervisor
from hacklab.running.sandbox.launch import Launch, Usage

__all__ = ["Command", "Ending", "Execution", "execute"]

TAIL_LINES = 20
TAIL_BYTES = 4000
DEEPEST_FOLDER, LONGEST_PATH = 64, 3500
CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f]")


def execute(
    command: Command,
    limits: Limits,
    folder: Path,
    *,
    cores: tuple[int, ...] = (),
    grace: float = 1.0,
    cancel: Event | None = None,
) -> Execution:
    """Run `command` in `folder`, the only place where it may write, bound to `cores` if given.

    At a time limit it gets SIGTERM, and SIGKILL `grace` seconds later; with no grace, SIGKILL
    alone. Setting `cancel` ends it at once and raises `Cancelled`.
    """
    cancel = cancel or Event()
    if cancel.is_set():
        raise Cancelled
    folder = folder.absolute()
    watch = supervisor.watch if supervisor.available() else fallback.watch
    # Nameless while the run lasts, so that it cannot rewrite what it has printed.
    with tempfile.TemporaryFile(dir=folder) as output, tempfile.TemporaryFile(dir=folder) as errors:
        prepared = access.prepared(command, folder)
        launch = Launch(prepared, limits, folder, cores, grace, output.fileno(), errors.fileno())
        try:
            usage = watch(launch, cancel)
        finally:
            disk = _tidy(folder)
        _require_free_space(folder)
        return Execution(
            ending=_ending(usage, limits, disk),
            exit_code=usage.status if usage.status >= 0 else None,
            signal=-usage.status if usage.status < 0 else None,
            cpu=usage.cpu,
            wall=usage.wall,
            memory_mb=usage.memory / MB,
            output=_named(output, folder / ".stdout"),
            errors=_named(errors, folder / ".stderr"),
            tail="\n".join([*_last_lines(output), *_last_lines(errors)][-TAIL_LINES:]),
            output_cut=usage.output_cut,
            memory_exact=usage.memory_exact,
            waited=usage.waited,
            arrivals=usage.arrivals,
        )


def _ending(usage: Usage, limits: Limits, disk: int) -> Ending:
    """A run can pass a limit and end between two looks at it, so the totals are checked too."""
    if usage.stopped_for:
        return usage.stopped_for
    if usage.memory > limits.memory_mb * MB:
        return Ending.MEMOUT
    if disk >= limits.disk_mb * MB:
        return Ending.DISK_LIMIT
    if limits.cpu is not None and usage.cpu > limits.cpu:
        return Ending.TIMEOUT
    if limits.cpu is None and usage.wall > limits.wall:
        return Ending.WALL_TIMEOUT
    return Ending.SIGNALLED if usage.status < 0 else Ending.EXITED


def _tidy(folder: Path) -> int:
    """Make what a run left safe to read and to remove, and return its size in bytes.

    A pipe in place of the proof would hang the checker, and a link would show it any file.
    """
    size, inside, pending = 0, folder.resolve(), [folder]
    deepest = len(folder.parts) + DEEPEST_FOLDER
    while pending:
        path = pending.pop()
        found = path.lstat()
        if len(path.parts) > deepest or len(bytes(path)) > LONGEST_PATH:
            # Python's own tools fail on such a tree; these two do not.
            if stat.S_ISDIR(found.st_mode):
                subprocess.run(["chmod", "-R", "u+rwx", path], check=False, capture_output=True)
            subprocess.run(["rm", "-rf", path], check=False, capture_output=True)
        elif stat.S_ISDIR(found.st_mode) or path == folder:
            path.chmod(found.st_mode | stat.S_IRWXU)
            pending.extend(path.iterdir())
        elif stat.S_ISREG(found.st_mode):
            size += found.st_size
            if not found.st_mode & stat.S_IRUSR:
                path.chmod(found.st_mode | stat.S_IRUSR)
        elif not (path.is_symlink() and Path(os.path.realpath(path)).is_relative_to(inside)):
            path.unlink()
    return size


def _require_free_space(folder: Path) -> None:
    """On a full disk a sound solver leaves half a proof, which must not count against it."""
    if shutil.disk_usage(folder).free < MB:
        raise MachineError(
            "the disk is full.", "Free some space, or point TMPDIR at another disk.", folder.parent
        )


def _named(stream: IO[bytes], target: Path) -> Path:
    if target.is_dir() and not target.is_symlink():
        shutil.rmtree(target)
    target.unlink(missing_ok=True)
    stream.seek(0)
    with target.open("xb") as copy:
        shutil.copyfileobj(stream, copy)
    return target


def _last_lines(stream: IO[bytes]) -> list[str]:
    stream.seek(max(0, stream.seek(0, os.SEEK_END) - TAIL_BYTES))
    lines = stream.read().decode(errors="replace").splitlines()
    return [CONTROL_CHARACTERS.sub("?", line) for line in lines if line.strip()]
