"""From an address in the compiled solver back to lines of its Python source.

A unit is built once more with `-g1`, which adds tables of lines and of inlined calls and leaves
the machine code as it is. `addr2line`, which comes with the compiler, reads them.
"""

import json
import re
import shlex
import shutil
import subprocess
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache
from pathlib import Path
from threading import Event

from hacklab.common import native
from hacklab.common.errors import HacklabError
from hacklab.common.scratch import scratch
from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import content_id
from hacklab.solvers.build.own_base import Build, builder_command, on_disk
from hacklab.solvers.build.step import cached, run_step

Line = tuple[str, int]

_PLACE = re.compile(r"(.*):(\d+)")
_CYTHON_MARK = re.compile(r'\s*/\* (?:"\w+\.pyx":(\d+)|#### Code section)')


def unit_with_line_tables(patched: Patched, unit: str, cancel: Event | None) -> Path:
    """The folder with the unit's extension, its C++ and the list of its slow lines."""

    def compile_into(draft: Path) -> None:
        with scratch() as folder:
            (out := folder / "out").mkdir()
            source = on_disk(patched.tree) / ROOT
            arguments = ["--source", str(source), "--out", str(out), "--unit", unit]
            command = builder_command(patched, *arguments)
            compiler = shlex.join([*(native.compiler() or ()), "-g1"])
            run_step(
                replace(command, env={**command.env, "CXX": compiler}), folder, patched, cancel
            )
            shutil.copytree(out, draft, ignore=shutil.ignore_patterns("*.o"))

    plain = Build(patched).units[unit]
    return cached(plain.with_name(content_id(plain.name, "-g1")), compile_into, cancel)


def slow_lines(folder: Path) -> set[Line]:
    """The lines of the search that the builder could only compile to work on Python objects."""
    lists = (json.loads(file.read_bytes()) for file in folder.glob("*.slow.json"))
    return {(path, line) for listed in lists for path, line, *_ in listed}


def address_reader() -> str:
    if found := shutil.which("addr2line") or shutil.which("llvm-addr2line"):
        return found
    raise HacklabError("a profile needs the program addr2line.", "Install the package binutils.")


def lines_at(extension: Path, offsets: Collection[str], patched: Patched) -> dict[str, list[Line]]:
    """For each offset, in hexadecimal: its line, then the lines of the calls inlined around it."""
    done = subprocess.run(
        [address_reader(), "--addresses", "--inlines", "-e", extension],
        input="".join(f"0x{offset}\n" for offset in offsets),
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if done.returncode:
        raise HacklabError(f"addr2line failed: {done.stderr.strip()}", "Run `hacklab doctor`.")
    source_of = _source_finder(extension.parent, patched)
    found: dict[str, list[Line]] = {}
    lines: list[Line] = []
    for text in done.stdout.splitlines():
        if text.startswith("0x"):
            lines = found[f"{int(text, 16):x}"] = []
        elif (place := _PLACE.match(text)) and (line := source_of(place[1], int(place[2]))):
            lines.append(line)
    return found


def _source_finder(folder: Path, patched: Patched) -> Callable[[str, int], Line | None]:
    """Lines of the C++ containers have no source, and so count for the line that uses them."""
    path_of = cache(patched.path_of)
    origins_in = cache(lambda name: _cython_origins(folder / name))

    def source_of(file: str, line: int) -> Line | None:
        if file.endswith(".cpp"):
            return origins_in(Path(file).name).get(line)
        path = path_of(file) if file.endswith(".py") else None
        return (path, line) if path and line else None

    return source_of


def _cython_origins(cpp: Path) -> dict[int, Line]:
    """For the base of release 0.1.0, which Cython compiles.

    Comments in its C++ name lines of the Cython module, and a table leads on to the source.
    """
    text = cpp.read_text(encoding="utf-8", errors="replace") if cpp.is_file() else ""
    tables = re.search(r"SOURCE_FILES\[\] = \{(.*)\};\nconst Origin ORIGINS\[\] = \{(.*)\};", text)
    if not tables:
        return {}
    files, rows = json.loads(f"[{tables[1]}]"), re.findall(r"\{(?:(\d+),(\d+))?\}", tables[2])
    origins: dict[int, Line] = {}
    file = line = ""
    for number, code in enumerate(text.split("\n"), start=1):
        if mark := _CYTHON_MARK.match(code):
            file, line = rows[int(mark[1] or 0)]
        if line:
            origins[number] = files[int(file)], int(line)
    return origins
