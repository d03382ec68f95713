"""Opens files that may be compressed. The first bytes decide, never the name."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from hacklab.common.errors import InputError

MAX_BYTES = 32 << 30
# Up to this size a file may expand as much as it likes; beyond it, by its packing's `max_ratio`.
ANY_RATIO_BYTES = 256 << 20
# A file that expands suspiciously is measured this early, before its reader has built up much.
_MEASURE_AFTER_BYTES = 4 << 20


@dataclass(frozen=True)
class Packing:
    name: str
    magic: tuple[bytes, ...]
    open: Callable[[BinaryIO], io.BufferedIOBase]
    max_ratio: int


PACKINGS = (
    Packing("gzip", (b"\x1f\x8b",), lambda raw: gzip.GzipFile(fileobj=raw), 100),
    Packing("bzip2", (b"BZh",), bz2.BZ2File, 1000),
    Packing("xz", (b"\xfd7zXZ\x00",), lzma.LZMAFile, 2000),
    Packing("lzma", (b"\x5d\x00\x00",), lzma.LZMAFile, 2000),
)
_OTHER_PACKINGS = {
    b"PK\x03\x04": "zip",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"7z\xbc\xaf\x27\x1c": "7z",
    b"Rar!\x1a": "rar",
}
_UNPACK = "If it is genuine, unpack it and give the plain file."


def open_plain(path: Path) -> io.BufferedReader:
    """The file's content, unpacked as it is read. Every failure to read it is an InputError."""
    try:
        raw = path.open("rb")
    except OSError as error:
        raise unreadable(path, error) from None
    start = raw.peek(8)
    for packing in PACKINGS:
        if start.startswith(packing.magic):
            return io.BufferedReader(_Unpacking(path, raw, packing))
    for magic, name in _OTHER_PACKINGS.items():
        if start.startswith(magic):
            raw.close()
            remedy = "Unpack it first; gzip, bzip2, xz and lzma are read as they are."
            raise InputError(f"this is a {name} archive.", remedy, path)
    return raw


def refuse_too_large(path: Path, limit: int = MAX_BYTES) -> None:
    """By the file's size alone, so that nobody waits for it to be read first."""
    try:
        size = path.stat().st_size
    except OSError as error:
        raise unreadable(path, error) from None
    if size > limit:
        shown = f"{limit >> 30} GiB" if limit >> 30 else f"{limit >> 20} MiB"
        raise InputError(f"it is larger than the limit of {shown}.", "Use a smaller file.", path)


def is_packed(stream: io.BufferedReader) -> bool:
    """Whether a stream from `open_plain` gives other bytes than its file holds."""
    return isinstance(stream.raw, _Unpacking)


def unreadable(path: Path, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError("there is no such file.", "Check the path.", path)
    cause = f"the file cannot be read: {(error.strerror or str(error)).lower()}."
    return InputError(cause, "Name a file that you may read.", path)


class _Unpacking(io.RawIOBase):
    """An unpacked stream that keeps to the size limits."""

    def __init__(self, path: Path, raw: BinaryIO, packing: Packing, measured: bool = False) -> None:
        self._path, self._raw, self._packing = path, raw, packing
        self._plain = packing.open(raw)
        self._expanded = 0
        # A pipe cannot be read twice.
        self._measured = measured or not raw.seekable()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            count = self._plain.readinto(buffer)
        except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
            fault = "stops short" if isinstance(error, EOFError) else "is damaged"
            cause = f"the {self._packing.name} data {fault}."
            raise InputError(cause, "Download or copy the file again.", self._path) from None
        self._expanded += count
        self._keep_to_limits()
        return count

    def close(self) -> None:
        self._plain.close()
        self._raw.close()
        super().close()

    def _keep_to_limits(self) -> None:
        if self._expanded > MAX_BYTES:
            cause = f"it unpacks to more than the limit of {MAX_BYTES >> 30} GiB."
            raise InputError(cause, "Use a smaller file.", self._path)
        ratio = self._packing.max_ratio
        if not self._raw.seekable() or self._expanded <= ratio * self._raw.tell():
            return
        if self._expanded > ANY_RATIO_BYTES:
            cause = (
                f"it unpacks to more than {ANY_RATIO_BYTES >> 20} MiB and {ratio} times its size, "
                f"which is the limit for {self._packing.name}."
            )
            raise InputError(cause, _UNPACK, self._path)
        if self._expanded > _MEASURE_AFTER_BYTES and not self._measured:
            self._measured = True
            self._measure()

    def _measure(self) -> None:
        """Unpack it all and keep nothing, so that a bomb is refused before it costs memory."""
        buffer = bytearray(1 << 20)
        with _Unpacking(self._path, self._path.open("rb"), self._packing, measured=True) as trial:
            while trial.readinto(buffer):
                pass
