"""What the supervisor and its plain stand-in are given, and what they report."""

import subprocess
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event

from hacklab.common.errors import Cancelled, HacklabError
from hacklab.running.execution import Arrival, Command, Ending
from hacklab.running.limits import Limits

CANCEL_CHECK = 0.05


@dataclass(frozen=True)
class Launch:
    command: Command  # with its whole environment and all that it may read
    limits: Limits
    folder: Path
    cores: tuple[int, ...]
    grace: float
    output: int  # file descriptors
    errors: int


@dataclass(frozen=True)
class Usage:
    stopped_for: Ending | None
    status: int  # the exit code, or minus the signal
    cpu: float
    wall: float
    waited: float
    memory: int  # bytes
    memory_exact: bool
    output_cut: bool
    arrivals: tuple[Arrival, ...]


def incomplete(cause: str) -> HacklabError:
    """The error for a run that failed through no fault of its own."""
    return HacklabError(
        f"a run could not be completed: {cause or 'its supervisor was killed'}.",
        "Finished runs are kept. Check the free disk space, and run `hacklab doctor`.",
    )


def report_of(
    argv: list[str], launch: Launch, cancel: Event, env: Mapping[str, str]
) -> tuple[bytes, str]:
    """Run a supervising program to its end; return its report and its last complaint."""
    with subprocess.Popen(
        argv,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        pass_fds=(launch.output, launch.errors),
        env=env,
        start_new_session=True,  # Ctrl-C is for hacklab, and the terminal is not the run's
    ) as process:
        try:
            while not cancel.is_set():
                with suppress(subprocess.TimeoutExpired):
                    report, errors = process.communicate(timeout=CANCEL_CHECK)
                    return report, errors.decode(errors="replace").strip().rpartition("\n")[2]
            raise Cancelled
        finally:
            process.terminate()  # it ends the run before it exits
            process.wait()
