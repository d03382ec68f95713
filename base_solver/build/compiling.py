"""Writes a unit's one C++ file, and compiles its parts side by side."""

import json
import os
import re
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .identity import OBJECTS, compiler, flags, module_name, tools_id
from .slow_lines import slow_lines
from .sources import BuildError, read_files
from .translate import translate

HEADERS = ("arena.h", "output.h")
# Serves Python code and grows arrays. It alone needs Python.h, and is the same for every hack.
SUPPORT = (
    "objects.cpp",
    "memory.cpp",
    "views.cpp",
    "struct_views.cpp",
    "array_views.cpp",
    "module.cpp",
)
PARTS = {"SEARCH": 1, "REST": 2, "SUPPORT": 3}
LOCAL_INCLUDE = re.compile(r'^#include "(\w+\.h)"$|^#pragma once$', re.MULTILINE)


def build(source: Path, out: Path, unit: str = "core", checked: bool = False) -> Path:
    """Write the unit's C++, its extension and the list of its slow lines into `out`."""
    name = module_name(unit, checked)
    translated, solver = translate(read_files(source, unit), unit, checked)
    out.mkdir(parents=True, exist_ok=True)
    (out / f"{name}.slow.json").write_text(json.dumps(slow_lines(translated)))
    seen: set[str] = set()
    common = [
        "// Written by base_solver/build. Compile it whole, or once for each value of PART.",
        f"#define CHECKED {int(checked)}\n#define PY_SSIZE_T_CLEAN",
        *(f"#define HAS_{part} (!PART || PART == {number})" for part, number in PARTS.items()),
        *(_with_includes(source / "native" / header, seen) for header in HEADERS),
        "#if HAS_SUPPORT",
        *(_with_includes(source / "native" / file, seen) for file in SUPPORT),
        "#endif",
    ]
    support = "\n".join(common)
    cpp = out / f"{name}.cpp"
    cpp.write_text(f"{support}\n#if HAS_SEARCH || HAS_REST\n{solver}\n#endif\n", encoding="utf-8")
    return _compile(cpp, checked, f"support-{tools_id(checked, support)}.o")


def _compile(cpp: Path, checked: bool, support_name: str) -> Path:
    command = compiler()
    if command is None:
        raise BuildError("base_solver", 1, "no C++ compiler was found; install g++ or clang.")
    headers = {f"-I{sysconfig.get_path(name)}" for name in ("include", "platinclude")}
    command += [*flags(checked), *sorted(headers), "-pipe"]
    extension = cpp.with_suffix(".so")

    def part(name: str, target: Path, *more: str) -> list[str]:
        return [*command, *more, f"-DPART={PARTS[name]}", "-c", str(cpp), "-o", str(target)]

    with tempfile.TemporaryDirectory() as scratch:
        objects = {name: Path(scratch, f"{name}.o") for name in ("SEARCH", "REST")}
        commands = [part(name, target) for name, target in objects.items()]
        support = Path(os.environ.get(OBJECTS) or scratch, support_name)
        if not support.is_file():
            support = cpp.with_name(support_name)
            commands.append(part("SUPPORT", support, "-O1"))
        _run_all(commands)
        _run_all([[*command, *map(str, [*objects.values(), support]), "-o", str(extension)]])
    return extension


def _run_all(commands: Iterable[list[str]]) -> None:
    started = [subprocess.Popen(it, stderr=subprocess.PIPE, errors="replace") for it in commands]
    log = "".join([process.communicate()[1] for process in started])
    if not any(process.returncode for process in started):
        return
    if found := re.search(r"^(base_solver/\S+\.py):(\d+):\d+: error: (.*)", log, re.MULTILINE):
        cause = f"the builder cannot compile this line; write it another way. C++ says: {found[3]}"
        raise BuildError(found[1], int(found[2]), cause)
    raise BuildError("base_solver", 1, f"the build failed:\n{log.strip()[-3000:]}")


def _with_includes(file: Path, seen: set[str]) -> str:
    """The file with our own headers pasted in, so that the C++ stands alone."""

    def paste(match: re.Match[str]) -> str:
        if not match[1] or match[1] in seen:
            return ""
        seen.add(match[1])
        return _with_includes(file.with_name(match[1]), seen)

    seen.add(file.name)
    return LOCAL_INCLUDE.sub(paste, file.read_text(encoding="utf-8"))
