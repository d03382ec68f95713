"""One DRAT proof that all members write, each in its turn."""

from __future__ import annotations

import mmap
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO


class CommonProof:
    """Each write holds whole steps, and counts only once it is complete.

    A member that is killed loses its lock, and the next writer overwrites what it left half done.
    """

    def __init__(self, target: BinaryIO) -> None:
        self._target = self._file = target
        if not os.path.isfile(target.fileno()):  # a pipe cannot be overwritten
            import tempfile

            self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._length = memoryview(mmap.mmap(-1, 8)).cast("q")

    def write(self, steps: bytes) -> None:
        file, done = self._file.fileno(), 0
        os.lockf(file, os.F_LOCK, 0)
        try:
            start = self._length[0]
            while done < len(steps):
                done += os.pwrite(file, memoryview(steps)[done:], start + done)
            self._length[0] = start + done
        finally:
            os.lockf(file, os.F_ULOCK, 0)

    def finish(self) -> None:
        """Once all members have ended."""
        self._file.truncate(self._length[0])
        if self._file is not self._target:
            while block := self._file.read(1 << 20):
                self._target.write(block)
