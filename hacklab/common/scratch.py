"""Temporary folders that go away even if hacklab is killed."""

import subprocess
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from threading import Lock

# The pipe closes when hacklab ends, in whatever way. A solver that is just being ended may
# still add a file, or may have taken away its own permissions, so it tries more than once.
_JANITOR = """
trap '' HUP INT TERM
read -r _
for try in 1 2 3 4 5; do
    rm -rf -- "$1" && break
    chmod -R u+rwx -- "$1"
    sleep 1
done
"""


class _Root:
    """The folder that holds all scratch folders, and its janitor, while any of them is in use."""

    def __init__(self) -> None:
        self._lock, self._users, self._held, self._folder = Lock(), 0, ExitStack(), Path()

    def __enter__(self) -> Path:
        with self._lock:
            if not self._users:
                self._folder = self._held.enter_context(_watched_folder())
            self._users += 1
            return self._folder

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._held.close()


_root = _Root()


@contextmanager
def scratch() -> Iterator[Path]:
    """Cheap while another is open, so hold one around a loop that makes many."""
    with _root as root, tempfile.TemporaryDirectory(dir=root, ignore_cleanup_errors=True) as folder:
        yield Path(folder)


@contextmanager
def all_in_scratch() -> Iterator[None]:
    """Put every temporary file of this process, a build's or a checker's too, in such a folder."""
    before = tempfile.tempdir
    with scratch() as folder:
        tempfile.tempdir = str(folder)
        try:
            yield
        finally:
            tempfile.tempdir = before


@contextmanager
def _watched_folder() -> Iterator[Path]:
    folder = Path(tempfile.gettempdir()).resolve() / f"hacklab-{uuid.uuid4().hex[:16]}"
    with subprocess.Popen(
        ["/bin/sh", "-c", _JANITOR, "hacklab-janitor", folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env={"PATH": "/usr/bin:/bin:/run/current-system/sw/bin"},
        start_new_session=True,
    ):
        folder.mkdir(mode=0o700)
        yield folder
