"""Locks between processes, also on file systems that offer none."""

import errno
import fcntl
import logging
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from filelock import BaseFileLock, FileLock, SoftFileLock

NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP)


class Lock:
    """A thread that holds it may take it again."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._lock: BaseFileLock = FileLock(file, fallback_to_soft=False)

    @contextmanager
    def held(self, timeout: float = -1) -> Iterator[None]:
        """Raises `TimeoutError` if it is not free within `timeout` seconds."""
        lock = self._lock
        try:
            lock.acquire(timeout)
        except OSError as error:
            if error.errno not in NO_LOCKS:
                raise
            _warn_of_no_locks(self._file.parent)
            # Here the lock is the existence of a file, and the failed attempt has left the first.
            lock = self._lock = SoftFileLock(self._file.with_name(f"{self._file.name}.taken"))
            lock.acquire(timeout)
        try:
            yield
        finally:
            lock.release()


@cache
def lacks_locks(folder: Path) -> bool:
    """Whether the folder's file system refuses the kind of lock that SQLite takes."""
    try:
        with tempfile.TemporaryFile(dir=folder) as file:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in NO_LOCKS
    return False


@cache
def _warn_of_no_locks(folder: Path) -> None:
    logging.getLogger("hacklab").warning(
        "%s is on a file system without locks, so hacklab uses marker files instead. If a command "
        "waits for ever, delete the files there that end in .taken. A local disk is safer, both "
        "for the lab and for the cache (HACKLAB_CACHE).",
        folder,
    )
