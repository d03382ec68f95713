"""Unpacks zip and tar files from strangers: within limits, and never outside the target."""

import errno
import hashlib
import io
import json
import lzma
import re
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from hacklab.common.atomic import made_once
from hacklab.common.errors import HacklabError, InputError
from hacklab.formats.compression import open_plain, unreadable
from hacklab.hacks.hack import MAX_HACK_BYTES
from hacklab.hacks.hand_ins.names import is_archive_name, may_hold_a_diff

DEEPEST_PATH = 32
PIECE = 1 << 20

_SKIPPED = ".skipped.json"
_DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError),
    *(EOFError, ValueError, OverflowError, RecursionError, NotImplementedError),
)
_BAD_NAME = (errno.EEXIST, errno.ENOTDIR, errno.EISDIR, errno.ENAMETOOLONG, errno.EILSEQ)


class Allowance(NamedTuple):
    files: int
    megabytes: int
    """Once unpacked."""


FOR_A_STUDENT = Allowance(files=5000, megabytes=128)
FOR_A_CLASS = Allowance(files=200_000, megabytes=4096)


class Unpacked(NamedTuple):
    folder: Path
    skipped: list[str]
    """The names of links, and of files that would not have stayed inside the folder."""


def unpack(archive: Path, store: Path, allowance: Allowance) -> Unpacked:
    """Into a folder in `store` that is named by the archive's content, unless it is there.

    Only what may be a hack or an archive gets its content. Other files are left empty.
    """
    try:
        with archive.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise unreadable(archive, error) from None
    folder = made_once(store / digest[:16], lambda to: _Unpacking(archive, to, allowance).run())
    return Unpacked(folder, json.loads((folder / _SKIPPED).read_bytes()))


class _Unpacking:
    def __init__(self, archive: Path, target: Path, allowance: Allowance) -> None:
        self._archive, self._target, self._allowance = archive, target, allowance
        self._files = self._bytes = 0
        self._skipped: list[str] = []

    def run(self) -> None:
        self._target.mkdir()
        is_zip = self._archive.suffix.lower() == ".zip" or zipfile.is_zipfile(self._archive)
        try:
            for name, content in self._zip_members() if is_zip else self._tar_members():
                self.spend(files=1)
                self._place(name, content)
        except (*_DAMAGE, OSError) as error:
            if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
                cause = f"the hand-ins cannot be unpacked here: {error.strerror}."
                raise HacklabError(cause, "Free some space, and try again.", self._target) from None
            raise self._refusal("is damaged, or is not a zip or tar file") from None
        (self._target / _SKIPPED).write_text(json.dumps(self._skipped))

    def _zip_members(self) -> Iterator[tuple[str, IO[bytes] | None]]:
        with zipfile.ZipFile(self._archive) as archive:
            for member in archive.infolist():
                name = _zip_name(member)
                if member.flag_bits & 1:
                    raise self._refusal("needs a password")
                if stat.S_ISLNK(member.external_attr >> 16):
                    self._skip(name)
                elif name.endswith(("/", "\\")):
                    yield name, None
                else:
                    with archive.open(member) as content:
                        yield name, _Counted(content, self)

    def _tar_members(self) -> Iterator[tuple[str, IO[bytes] | None]]:
        """Every byte of the stream counts, since even a header can be made huge."""
        with (
            open_plain(self._archive) as stream,
            tarfile.open(fileobj=_Counted(stream, self), mode="r|") as archive,
        ):
            for member in archive:
                if member.isdir() or (member.isfile() and not member.issparse()):
                    yield member.name, archive.extractfile(member)
                else:
                    self._skip(member.name)

    def _place(self, name: str, content: IO[bytes] | None) -> None:
        """`content` is None for a folder. No link is ever made, so a path is what it seems."""
        parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".")]
        if ".." in parts or len(parts) > DEEPEST_PATH or "\0" in name:
            self._skipped.append(name)
        elif parts and not any(part.startswith(".") for part in parts):
            try:
                self._write(self._target.joinpath(*parts), content)
            except OSError as error:
                if error.errno not in _BAD_NAME:
                    raise
                self._skipped.append(name)

    def _write(self, path: Path, content: IO[bytes] | None) -> None:
        (path if content is None else path.parent).mkdir(parents=True, exist_ok=True)
        if content is None:
            return
        most = (MAX_HACK_BYTES + 1) * may_hold_a_diff(path.name)
        if is_archive_name(path.name):
            most = (FOR_A_CLASS.megabytes << 20) + 1
        with path.open("wb") as file:
            while piece := content.read(min(PIECE, most - file.tell())):
                file.write(piece)

    def _skip(self, name: str) -> None:
        self.spend(files=1)
        self._skipped.append(name)

    def spend(self, files: int = 0, size: int = 0) -> None:
        self._files, self._bytes = self._files + files, self._bytes + size
        if self._files > self._allowance.files:
            raise self._refusal(f"holds more than the limit of {self._allowance.files:,} files")
        if self._bytes > self._allowance.megabytes << 20:
            raise self._refusal(
                f"unpacks to more than the limit of {self._allowance.megabytes} MiB"
            )

    def _refusal(self, what: str) -> InputError:
        remedy = "Unpack it yourself, and put the hack file in its place."
        return InputError(f"the archive {what}.", remedy, self._archive)


class _Counted(io.BytesIO):
    """A stream whose bytes are charged as they are read."""

    def __init__(self, stream: IO[bytes], unpacking: _Unpacking) -> None:
        self._stream, self._unpacking = stream, unpacking

    def read(self, size: int | None = PIECE, /) -> bytes:
        piece = self._stream.read(PIECE if size is None else size)
        self._unpacking.spend(size=len(piece))
        return piece


def _zip_name(member: zipfile.ZipInfo) -> str:
    """macOS and others write UTF-8 names without the flag that says so."""
    with suppress(UnicodeError):
        if not member.flag_bits & 0x800:
            return member.filename.encode("cp437").decode()
    return member.filename
