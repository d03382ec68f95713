"""Writing that is all or nothing, so that a kill or a full disk never leaves half an entry."""

import os
import shutil
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hacklab.common.locks import Lock


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path to fill; it takes the place of `target` only if the block ends well."""
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        yield draft
        _flush(draft)
        draft.replace(target)
    finally:
        _remove(draft)


def write_bytes(target: Path, data: bytes) -> None:
    with replacing(target) as draft:
        draft.write_bytes(data)


def made_once(target: Path, make: Callable[[Path], object]) -> Path:
    """Return the cache entry `target`, first letting `make` create it at a draft path if missing.

    An entry is a file or a folder. Processes that want the same one wait for the first.
    """
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        with Lock(target.with_name(f".{target.name}.lock")).held():
            if not target.exists():
                with replacing(target) as draft:
                    make(draft)
    return target


def _flush(path: Path) -> None:
    """Without this, a power cut can leave the new name on an empty file."""
    if path.is_file():
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)
