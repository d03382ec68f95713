"""Moves files and folders to machines that share no disk, once each, known by their content."""

import hashlib
import io
import os
import pickle
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from hacklab.common import folders
from hacklab.common.atomic import made_once
from hacklab.common.errors import HacklabError
from hacklab.running.executor import Parcel

PIECE_BYTES = 4 << 20


def digest(path: Path) -> str:
    """Covers names, bytes and what is executable. Bytecode comes and goes, so it is left out."""
    total = hashlib.sha256()
    for file in _files(path):
        if "__pycache__" not in file.relative_to(path).parts:
            with file.open("rb") as stream:
                content = hashlib.file_digest(stream, "sha256").digest()
            facts = (str(file.relative_to(path.parent)), file.stat().st_mode & 0o100, content)
            total.update(repr(facts).encode())
    return total.hexdigest()


def packed(job: object) -> tuple[bytes, set[Parcel]]:
    """A job's pickle, and the parcels that it mentions."""
    parcels = set()

    class Packer(pickle.Pickler):
        def persistent_id(self, part: object) -> None:
            if isinstance(part, Parcel):
                parcels.add(part)

    data = io.BytesIO()
    Packer(data).dump(job)
    return data.getvalue(), parcels


def pieces(parcel: Parcel) -> Iterator[bytes]:
    with tempfile.TemporaryFile() as packing:
        with tarfile.open(fileobj=packing, mode="w", dereference=True) as archive:
            archive.add(parcel.origin, parcel.origin.name)
        packing.seek(0)
        while piece := packing.read(PIECE_BYTES):
            yield piece


def local_copy(parcel: Parcel) -> Path:
    return folders.cache("parcels") / parcel.digest / parcel.origin.name


def missing(parcels: list[Parcel]) -> list[Parcel]:
    return [parcel for parcel in parcels if not local_copy(parcel).exists()]


def receive(transfer: str, piece: bytes) -> None:
    with _incoming(transfer).open("ab") as archive:
        archive.write(piece)


def unpack(transfer: str, parcel: Parcel) -> None:
    def fill(folder: Path) -> None:
        with tarfile.open(_incoming(transfer)) as archive:
            archive.extractall(folder, filter="data")
        if digest(folder / parcel.origin.name) != parcel.digest:
            cause = "it changed while it was being sent to a worker."
            raise HacklabError(cause, "Run the command again.", parcel.origin)

    try:
        made_once(local_copy(parcel).parent, fill)
    finally:
        _incoming(transfer).unlink()


def _incoming(transfer: str) -> Path:
    return folders.cache("parcels") / f".{transfer}.tar"


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = os.walk(path, followlinks=True)
    return sorted(Path(parent, name) for parent, _, names in found for name in names)
