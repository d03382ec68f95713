"""Watches a run from Python, where the supervisor cannot be had. There is no sandbox."""

import pickle
import subprocess
import sys
from contextlib import suppress
from threading import Event

from hacklab.common.errors import Cancelled
from hacklab.common.folders import PACKAGE
from hacklab.running.launch import Launch, Usage, incomplete

CANCEL_CHECK = 0.05
KEEPER = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from hacklab.running.plain_keeper import main; main()"
)


def watch(launch: Launch, cancel: Event) -> Usage:
    """A process of its own does the watching, so that the run ends even if hacklab is killed."""
    with subprocess.Popen(
        [sys.executable, "-P", "-c", KEEPER, str(PACKAGE.parent), pickle.dumps(launch).hex()],
        stdout=subprocess.PIPE,
        stdin=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        pass_fds=(launch.output, launch.errors),
        start_new_session=True,
    ) as keeper:
        try:
            report, complaint = _wait(keeper, cancel)
        finally:
            keeper.terminate()
            keeper.wait()
    if keeper.returncode:
        cause = complaint.decode(errors="replace").strip().rpartition("\n")[2]
        raise incomplete(cause)
    usage: Usage = pickle.loads(report)
    return usage


def _wait(keeper: subprocess.Popen[bytes], cancel: Event) -> tuple[bytes, bytes]:
    while not cancel.is_set():
        with suppress(subprocess.TimeoutExpired):
            return keeper.communicate(timeout=CANCEL_CHECK)
    raise Cancelled
