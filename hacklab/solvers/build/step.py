"""One step of a build: run in the sandbox, under limits, and kept in the cache only if whole."""

import re
import signal
from collections.abc import Callable
from pathlib import Path
from threading import Event

from hacklab.common import build_cache
from hacklab.common.atomic import made_once
from hacklab.common.errors import Cancelled, HackError, MachineError
from hacklab.common.locks import Lock
from hacklab.hacks.patched import Patched
from hacklab.running.limits import Limits
from hacklab.running.process import Command, Ending, Execution, execute

BUILD_LIMITS = Limits(cpu=1200, wall=1800, memory_mb=4096, output_mb=64, disk_mb=4096)

# The base's builder puts its fault first; a C++ compiler's is the first that says "error".
_FAULTS = (
    re.compile(r"\A(base_solver/[^:\n]+):(\d+): (.*)"),
    re.compile(r"^([^:\n]+):(\d+):(?:\d+:)? (?:fatal )?error: (.*)", re.MULTILINE),
)
# What compilers, linkers and Python say when the machine lets them down, and what that means.
_MACHINE_FAILURES = {
    "No space left on device": "the disk is full",
    "Disk quota exceeded": "your disk quota is used up",
    "File too large": "the system refused a file as too large",
    "File size limit exceeded": "the system refused a file as too large",
    "Input/output error": "the disk is failing",
    "Cannot allocate memory": "the machine is out of memory",
    "Killed signal terminated program": "the system killed the compiler",
}


def cached(entry: Path, make: Callable[[Path], object], cancel: Event | None) -> Path:
    """As `made_once`, but the wait for another process's build can be cancelled."""
    build_cache.use(entry)
    turn = Lock(entry.with_name(f".{entry.name}.turn"))
    while not entry.exists():
        if cancel and cancel.is_set():
            raise Cancelled
        try:
            with turn.held(timeout=0.2):
                made_once(entry, make)
        except TimeoutError:
            continue
        build_cache.prune()
    return entry


def run_step(command: Command, folder: Path, patched: Patched, cancel: Event | None) -> None:
    done = execute(command, BUILD_LIMITS, folder, cancel=cancel)
    if done.ending is not Ending.EXITED or done.exit_code:
        raise _machine_failure(done, patched) or _failure(done, patched)


def fault_at(patched: Patched, path: str, line: int, message: str) -> HackError:
    """A fault with its line of source, and a word on whose line that is."""
    cause = f"{message.strip()}\n    {patched.source_line(path, line).strip()}".rstrip()
    if patched.owns(path, line) or not patched.sizes:
        return HackError(cause, f"{patched.name} does not build until this is mended.", path, line)
    remedy = f"The line is the base's own: see what {patched.name} changes that it relies on."
    return HackError(cause, remedy, path, line)


def first_fault(said: str, patched: Patched) -> HackError | None:
    """The first fault in a tool's messages that lies in the tree."""
    for found in (found for pattern in _FAULTS for found in pattern.finditer(said)):
        if path := patched.path_of(found[1]):
            return fault_at(patched, path, int(found[2]), found[3])
    return None


def _machine_failure(done: Execution, patched: Patched) -> MachineError | None:
    if done.ending not in (Ending.EXITED, Ending.SIGNALLED):
        return None
    said = done.errors.read_text(errors="replace") + done.tail
    # A compiler quotes the source, so words that the hack itself holds show nothing.
    causes = [
        cause
        for words, cause in _MACHINE_FAILURES.items()
        if words in said and words.encode() not in patched.diff
    ]
    # A shell passes on the signal that ended its command as 128 plus its number.
    if (done.signal or (done.exit_code or 0) - 128) in (signal.SIGKILL, signal.SIGXFSZ):
        causes.append("the system killed the build")
    if not causes:
        return None
    return MachineError(
        f"{patched.name} could not be built because {causes[0]}, which is not its fault.",
        "Make room on the disk or in memory (`hacklab doctor` checks both), then try again.",
    )


def _failure(done: Execution, patched: Patched) -> HackError:
    if done.ending not in (Ending.EXITED, Ending.SIGNALLED):
        return HackError(
            f"the build of {patched.name} was stopped: it {done.reason}.",
            "Look for what makes it so large, such as a huge table in the source.",
        )
    return first_fault(done.errors.read_text(errors="replace"), patched) or HackError(
        f"{patched.name} does not build. The build ended with:\n{done.tail}",
        "If the base fails too, `hacklab doctor` says what is missing.",
    )
