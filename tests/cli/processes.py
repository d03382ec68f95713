"""hacklab as a process of its own."""

import os
import pty
import select
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

HACKLAB = (sys.executable, "-m", "hacklab")
PATIENCE = 300


@contextmanager
def started(*words, env=None, **how):
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    environment = {**os.environ, **(env or {})}
    with subprocess.Popen([*HACKLAB, *words], env=environment, **pipes | how) as process:
        try:
            yield process
        finally:
            process.kill()


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def in_terminal(*words, typed=b""):
    """The exit code, and all that a terminal of 80 columns was sent."""
    ours, theirs = pty.openpty()
    env = {"COLUMNS": "80", "TERM": "xterm", "NO_COLOR": "1"}
    with started(*words, env=env, stdin=theirs, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        os.write(ours, typed)
        seen = b""
        with suppress(OSError):
            while select.select([ours], [], [], PATIENCE)[0] and (more := os.read(ours, 4096)):
                seen += more
        os.close(ours)
        return process.wait(PATIENCE), seen.decode()
