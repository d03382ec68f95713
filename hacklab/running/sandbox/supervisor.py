"""Starts the compiled supervisor (native/supervisor.cpp) and reads its report."""

import logging
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from threading import Event, Lock

from hacklab.common import native
from hacklab.common.errors import HacklabError, unknown_name
from hacklab.running.execution import Arrival, Command, Ending
from hacklab.running.limits import LOG_BYTES, LONGEST_STRETCH, MB, Limits
from hacklab.running.sandbox import access
from hacklab.running.sandbox.launch import Launch, Usage, incomplete, report_of

SOURCE = Path(__file__).parent / "native" / "supervisor.cpp"
MODES = ("auto", "landlock", "off")
LANDLOCK_TRUNCATE, LANDLOCK_SIGNALS = 3, 6  # the first versions that govern these

_first_look = Lock()


@dataclass(frozen=True)
class Protection:
    """What this machine lets hacklab do to contain a run."""

    program: Path | None = None
    namespaces: bool = False
    landlock: int = 0  # its version
    seccomp: bool = False

    @property
    def gaps(self) -> list[str]:
        """What a run could do all the same."""
        open_to = {
            "read and change your files": not self.landlock,
            "empty your files": 0 < self.landlock < LANDLOCK_TRUNCATE,
            "change the permissions and dates of your files": bool(self.landlock),
            "use the network": not self.seccomp,
            "signal your other processes": self.landlock < LANDLOCK_SIGNALS,
        }
        gaps = [] if self.namespaces else [gap for gap, is_open in open_to.items() if is_open]
        return gaps if self.seccomp else [*gaps, "leave its cores"]


def protection() -> Protection:
    """The first call tries the sandbox out, and gives notice of what is missing."""
    with _first_look:
        return _protection(os.environ.get("HACKLAB_SANDBOX") or "auto", os.environ.get("CXX"))


def available() -> bool:
    return protection().program is not None


def watch(launch: Launch, cancel: Event) -> Usage:
    report = _supervise(protection(), launch, cancel)
    facts = dict(report)
    return Usage(
        stopped_for=Ending(facts["stopped_for"]) if facts["stopped_for"] else None,
        status=int(facts["status"]),
        cpu=float(facts["cpu"]),
        wall=float(facts["wall"]),
        waited=float(facts["waited"]),
        memory=int(facts["memory"]),
        memory_exact=facts["memory_exact"] == "1",
        output_cut=facts["output_cut"] == "1",
        arrivals=tuple(_arrival(*value.split()) for key, value in report if key == "arrival"),
    )


def _arrival(offset: str, wall: str, cpu: str) -> Arrival:
    return Arrival(int(offset), float(wall), float(cpu))


@cache
def _protection(mode: str, _compiler: str | None) -> Protection:
    if mode not in MODES:
        raise unknown_name("HACKLAB_SANDBOX setting", mode, MODES)
    found = _strongest(mode)
    if found.gaps:
        logging.getLogger("hacklab").warning(
            "The sandbox is incomplete here: a solver could %s.%s See `hacklab doctor`.",
            "; ".join(found.gaps),
            "" if found.program else " Memory figures are lower bounds.",
        )
    return found


def _strongest(mode: str) -> Protection:
    program = None
    with suppress(HacklabError):  # a compiler that fails is as good as none; doctor shows why
        program = native.compiled(SOURCE) if sys.platform == "linux" else None
    if program is None or not os.access(program, os.X_OK):
        return Protection()
    for namespaces in (True, False) if mode == "auto" else (False,):
        with suppress(HacklabError):
            facts = _try_out(Protection(program, namespaces, landlock=mode != "off"))
            return Protection(program, namespaces, int(facts["landlock"]), facts["seccomp"] == "1")
    return Protection()


def _try_out(wanted: Protection) -> dict[str, str]:
    with tempfile.TemporaryDirectory(prefix="hacklab-") as name, tempfile.TemporaryFile() as sink:
        command = access.prepared(Command(["true"]), Path(name))
        limits = Limits.by_cpu(60, 1024)
        launch = Launch(command, limits, Path(name), (), 0, sink.fileno(), sink.fileno())
        return dict(_supervise(wanted, launch, Event()))


def _supervise(means: Protection, launch: Launch, cancel: Event) -> list[tuple[str, str]]:
    settings = [f"{key}={value}" for key, value in _settings(means, launch)]
    argv = [str(means.program), *settings, "--", *launch.command.argv]
    inherited = {name: os.environ[name] for name in access.INHERITED if name in os.environ}
    text, complaint = report_of(argv, launch, cancel, inherited)
    lines = text.decode(errors="replace").split("\n")
    report = [(key, value) for key, _, value in (line.partition("=") for line in lines)]
    facts = dict(report)
    if "error" in facts or "status" not in facts:
        raise incomplete(facts.get("error") or complaint)
    return report


def _settings(means: Protection, launch: Launch) -> Iterator[tuple[str, object]]:
    limits, view = launch.limits, access.view(launch.command, launch.folder)
    yield from {
        "parent": os.getpid(),
        "folder": launch.folder.resolve(),
        "output_file": launch.output,
        "errors_file": launch.errors,
        "cpu": "inf" if limits.cpu is None else limits.cpu,
        "wall": limits.wall,
        "longest_wall": limits.wall * (1 if limits.cpu is None else LONGEST_STRETCH),
        "grace": launch.grace,
        "memory": limits.memory_mb * MB,
        "log": LOG_BYTES,
        "output": limits.output_mb * MB,
        "disk": limits.disk_mb * MB,
        "processes": limits.processes,
        "namespaces": int(means.namespaces),
        "landlock": int(means.landlock),
    }.items()
    yield from (("core", core) for core in launch.cores)
    yield from (("env", f"{name}={value}") for name, value in launch.command.env.items())
    yield from (("read", path) for path in view.paths)
    yield from (("turn", path) for path in view.turns)
    for link, target in view.links.items():
        yield from (("link", link), ("link_target", target))
