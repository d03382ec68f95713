"""Temporary folders that go away even if hacklab is killed."""

import subprocess
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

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


@contextmanager
def scratch() -> Iterator[Path]:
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
