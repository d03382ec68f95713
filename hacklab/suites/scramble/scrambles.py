"""Seeded scrambles: the same problem with other names, signs and clause order."""

import os
import time
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from hacklab.common import folders
from hacklab.common.atomic import made_once
from hacklab.suites.file_formats import FORMATS
from hacklab.suites.generate.rng import Rng
from hacklab.suites.instance import Instance

KEPT_BYTES = 1 << 30
# A run may still be reading a scramble that was handed out this many seconds ago.
IN_USE_SECONDS = 12 * 3600
_PRUNE_EVERY_SECONDS = 600


def scrambled(instance: Instance, seed: int) -> Path:
    """The file of scramble `seed`; 0 is the instance as it is.

    Ask again before each run: scrambles that nobody has asked for lately make room for new ones.
    """
    if seed == 0:
        return instance.path
    file_format = FORMATS[instance.format]

    def make(draft: Path) -> None:
        _prune_now_and_then(draft.parent, time.time() // _PRUNE_EVERY_SECONDS)
        problem = file_format.read(instance.path)
        file_format.write(file_format.permute(problem, Rng.seeded(instance.id, seed)), draft)

    path = made_once(folders.cache("scrambles") / f"{instance.id}-{seed}.{instance.format}", make)
    os.utime(path)
    return path


@lru_cache(maxsize=1)
def _prune_now_and_then(folder: Path, _period: float) -> None:
    prune(folder, KEPT_BYTES)


def prune(folder: Path, kept_bytes: int) -> None:
    """Remove the least recently used files beyond `kept_bytes`, unless they may be in use."""
    files = []
    for path in folder.iterdir():
        with suppress(FileNotFoundError):  # Another process may be pruning too.
            files.append((path.stat(), path))
    total = 0
    for stat, path in sorted(files, key=lambda file: -file[0].st_mtime):
        total += stat.st_size
        if total > kept_bytes and stat.st_mtime < time.time() - IN_USE_SECONDS:
            path.unlink(missing_ok=True)
