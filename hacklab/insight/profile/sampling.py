"""Runs a solver under the sampler, and gives its stacks as lines of source."""

import shutil
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event

from hacklab.common import native
from hacklab.common.errors import HacklabError
from hacklab.common.scratch import scratch
from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import BUILT
from hacklab.insight.profile import line_tables
from hacklab.insight.profile.line_tables import Line
from hacklab.insight.watched_run import Progress, run_watched
from hacklab.solvers.build.own_base import Build, can_compile

Stack = tuple[Line, ...]
"""The line at work, then the lines of the calls that led there."""

SAMPLER = Path(__file__).with_name("sampler.cpp")


@dataclass
class Samples:
    stacks: Counter[Stack] = field(default_factory=Counter)
    slow_lines: set[Line] = field(default_factory=set)
    seconds: float = 0.0
    conflicts: int = 0
    stopped: int = 0
    """How many runs the time limit ended."""


def units_to_watch(*solvers: Patched) -> list[str]:
    """The search, and any other compiled folder that one of them changes."""
    changed = {path.removeprefix(ROOT).partition("/")[0] for one in solvers for path in one.sizes}
    return sorted({"core", *changed & set(Build(solvers[0]).units)})


def take_samples(
    patched: Patched,
    units: Sequence[str],
    files: Sequence[Path],
    flags: Sequence[str],
    seconds: float,
    cancel: Event | None = None,
    progress: Progress = lambda _: None,
) -> Samples:
    """Each file gets `seconds` of CPU time at most."""
    sampler = _sampler()
    progress(f"building {patched.name} with line tables")
    build = Build(patched)
    build.make(cancel)
    folders = [line_tables.unit_with_line_tables(patched, unit, cancel) for unit in units]
    extensions = [folder / f"{unit}.so" for folder, unit in zip(folders, units, strict=True)]
    samples = Samples(slow_lines={line for at in folders for line in line_tables.slow_lines(at)})
    compiled: Counter[str] = Counter()
    with scratch() as folder:
        tree = Path(shutil.copytree(build.folder, folder / "tree"))
        for extension in extensions:
            shutil.copy(extension, tree / BUILT)
        watch = ["sample", str(shutil.copy(sampler, tree)), *units]
        for number, file in enumerate(files, start=1):
            progress(f"sampling {patched.name} on instance {number} of {len(files)}")
            run = run_watched(patched, tree, watch, file, flags, seconds, cancel)
            compiled.update(run.notes["compiled"])
            for stack, ticks in run.notes["interpreted"].items():
                samples.stacks[tuple(_interpreted(stack, patched))] += ticks
            samples.seconds += run.notes["seconds"]
            samples.conflicts += run.signature.get("conflicts", 0)
            samples.stopped += run.stopped
    samples.stacks += _as_lines(compiled, extensions, patched)
    return samples


def _sampler() -> Path:
    if sys.platform != "linux":
        raise HacklabError("a profile can be taken only on Linux.", "`hacklab trace` works here.")
    line_tables.address_reader()
    if can_compile() and (library := native.compiled(SAMPLER, "-shared", "-fPIC")):
        return library
    raise HacklabError("a profile needs a C++ compiler.", "`hacklab doctor` says what to install.")


def _interpreted(stack: str, patched: Patched) -> Iterator[Line]:
    for frame in stack.splitlines():
        file, _, line = frame.rpartition(":")
        if path := patched.path_of(file):
            yield path, int(line)


def _as_lines(stacks: Counter[str], extensions: Sequence[Path], patched: Patched) -> Counter[Stack]:
    frames = {frame for stack in stacks for frame in stack.split()}
    lines: dict[str, list[Line]] = {}
    for number, extension in enumerate(extensions):
        offsets = [frame.partition(":")[2] for frame in frames if frame.startswith(f"{number}:")]
        found = line_tables.lines_at(extension, offsets, patched)
        lines |= {f"{number}:{offset}": inlined for offset, inlined in found.items()}
    named: Counter[Stack] = Counter()
    for stack, ticks in stacks.items():
        named[tuple(line for frame in stack.split() for line in lines.get(frame, ()))] += ticks
    return named
