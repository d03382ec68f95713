"""Where hacklab finds what it ships, and keeps a lab's state and what it can make again."""

import os
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).resolve().parent.parent
BASE_SOURCE = PACKAGE.parent / "base_solver"
LAB_STATE = ".hacklab"
WORK_TREES = "work"  # inside LAB_STATE


def shipped(name: str) -> Path:
    """The shipped `hacks` or `benchmarks`: inside an installed package, beside a checkout's."""
    installed = PACKAGE / "shipped" / name
    return installed if installed.is_dir() else PACKAGE.parent / name


def cache_root() -> Path:
    """The user's cache, which all labs share. `HACKLAB_CACHE` moves it. It may not exist yet."""
    return Path(os.environ.get("HACKLAB_CACHE") or user_cache_path("hacklab")).absolute()


def cache(name: str) -> Path:
    """A folder of the user's cache, made if need be."""
    folder = cache_root() / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder
