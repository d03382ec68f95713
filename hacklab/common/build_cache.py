"""Keeps the cache of builds below a size, by removing the entries that have been unused longest.

Each process lists the entries that it uses in a file of its own, which it keeps locked while it
lives. No entry in such a list is removed.
"""

import fcntl
import os
import shutil
import time
import uuid
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TextIO

from hacklab.common import folders
from hacklab.common.locks import Lock

FOLDERS = ("builds", "units", "sources")
LIMIT_VARIABLE = "HACKLAB_BUILD_CACHE_MB"
DEFAULT_LIMIT_MB = 2048
SECONDS_BETWEEN_PRUNINGS = 600  # adding up the sizes takes a moment
WEEK = 7 * 24 * 3600


@dataclass
class _Lease:
    file: TextIO
    entries: set[Path] = field(default_factory=set)


def limit_mb() -> int:
    given = os.environ.get(LIMIT_VARIABLE, "")
    return int(given) if given.isascii() and given.isdigit() else DEFAULT_LIMIT_MB


def size_mb() -> float:
    return sum(map(_bytes, _entries())) / 2**20


def use(entry: Path) -> Path:
    """Keep an entry, made already or not, for as long as this process lives."""
    leases = folders.cache("leases")
    with suppress(OSError), Lock(leases / ".lock").held():  # a full disk must not stop a run
        lease = _own_lease(leases, os.getpid())
        if entry not in lease.entries:
            print(f"{entry.parent.name}/{entry.name}", file=lease.file, flush=True)
            lease.entries.add(entry)
        os.utime(entry)
    return entry


def prune() -> None:
    """Call after adding an entry."""
    leases = folders.cache("leases")
    with suppress(OSError):  # the next build tries again
        if not _is_due(leases / ".pruned"):
            return
        sizes = {entry: _bytes(entry) for entry in _entries()}
        excess = sum(sizes.values()) - limit_mb() * 2**20
        with Lock(leases / ".lock").held():
            in_use = _leased(leases)
            for entry in sorted(filter(Path.exists, sizes), key=lambda it: it.stat().st_mtime):
                if excess > 0 and f"{entry.parent.name}/{entry.name}" not in in_use:
                    excess -= sizes[entry]
                    _retire(entry)
        for name in FOLDERS:
            for retired in folders.cache(name).glob(".*.retired"):
                shutil.rmtree(retired, ignore_errors=True)


def _is_due(stamp: Path) -> bool:
    is_recent = (
        stamp.exists() and 0 <= time.time() - stamp.stat().st_mtime < SECONDS_BETWEEN_PRUNINGS
    )
    if is_recent and limit_mb() >= DEFAULT_LIMIT_MB:
        return False
    stamp.touch()
    return True


def _retire(entry: Path) -> None:
    """Renamed first, so that nobody can find half an entry."""
    entry.rename(entry.with_name(f".{uuid.uuid4().hex}.retired"))
    for suffix in ("lock", "turn"):
        entry.with_name(f".{entry.name}.{suffix}").unlink(missing_ok=True)


@cache
def _own_lease(leases: Path, _process: int) -> _Lease:
    file = (leases / uuid.uuid4().hex).open("w")
    with suppress(OSError):
        fcntl.flock(file, fcntl.LOCK_EX)
    return _Lease(file)


def _leased(leases: Path) -> set[str]:
    """Also removes the lists of processes that have ended."""
    names: set[str] = set()
    for path in leases.glob("[!.]*"):
        with path.open() as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
                has_ended = True
            except BlockingIOError:
                has_ended = False
            except OSError:  # a file system without locks
                has_ended = time.time() - path.stat().st_mtime > WEEK
            if has_ended:
                path.unlink()
            else:
                names.update(file.read().split())
    return names


def _entries() -> list[Path]:
    return [entry for name in FOLDERS for entry in folders.cache(name).glob("[!.]*")]


def _bytes(entry: Path) -> int:
    total = 0
    for folder, _, names in os.walk(entry):
        with suppress(OSError):  # another process may be removing it
            total += sum(Path(folder, name).lstat().st_blocks * 512 for name in names)
    return total
