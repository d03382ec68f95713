"""Runs Cython and the C++ compiler, and reports their errors at the source's own lines."""

import contextlib
import io
import json
import re
import subprocess
import sysconfig
import tempfile
from pathlib import Path

from .identity import compiler, flags, module_name
from .layout import Layout
from .listing import Listing
from .slow_lines import MARKER, hot_lines, python_lines
from .sources import BuildError, read_unit
from .structs import cpp_structs
from .translate import translate

DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "binding": False,
    "auto_pickle": False,
    "nonecheck": False,
}
LOCAL_INCLUDE = re.compile(r'^#include "(\w+\.h)"$|^#pragma once$', re.MULTILINE)


def build(source: Path, out: Path, unit: str = "core", checked: bool = False) -> Path:
    """Write the unit's C++, its extension and the list of its slow lines into `out`."""
    name = module_name(unit, checked)
    modules = read_unit(source, unit)
    hot = hot_lines(modules)
    layout = Layout(modules)
    listing = translate(source, modules, layout, checked)
    generated = _run_cython(name, listing, checked)
    out.mkdir(parents=True, exist_ok=True)
    slow = sorted(hot & python_lines(generated, listing))
    (out / f"{name}.slow.json").write_text(json.dumps(slow))
    parts = [
        f"#define CHECKED {int(checked)}\n#define PY_SSIZE_T_CLEAN",
        _with_includes(source / "native" / "bridge.h", set()),
        cpp_structs(layout),
        _origin_table(listing),
        generated.replace('__Pyx_AddTraceback("', 'add_traceback("'),
    ]
    cpp = out / f"{name}.cpp"
    cpp.write_text("\n".join(parts), encoding="utf-8")
    return _run_compiler(cpp, listing, checked)


def _run_cython(name: str, listing: Listing, checked: bool) -> str:
    from Cython.Compiler import Main, Options

    Options.docstrings = False
    directives = {**DIRECTIVES, "overflowcheck": checked}
    messages = io.StringIO()
    with tempfile.TemporaryDirectory() as scratch, contextlib.redirect_stderr(messages):
        pyx = Path(scratch, f"{name}.pyx")
        pyx.write_text(listing.text(), encoding="utf-8")
        result = Main.compile(str(pyx), cplus=True, compiler_directives=directives)  # type: ignore
        if not result.num_errors:
            return pyx.with_suffix(".cpp").read_text(encoding="utf-8")
    errors = re.findall(
        r"^(?!warning|performance).*\.pyx:(\d+):\d+: (.*)", messages.getvalue(), re.M
    )
    raise _first_error([(int(line), cause) for line, cause in errors], listing, messages.getvalue())


def _run_compiler(cpp: Path, listing: Listing, checked: bool) -> Path:
    command = compiler()
    if command is None:
        raise BuildError("base_solver", 1, "no C++ compiler was found; install g++ or clang.")
    extension = cpp.with_suffix(".so")
    headers = {f"-I{sysconfig.get_path(name)}" for name in ("include", "platinclude")}
    arguments = [*command, *flags(checked), *sorted(headers), str(cpp), "-o", str(extension)]
    done = subprocess.run(arguments, capture_output=True, text=True, errors="replace", check=False)
    if not done.returncode:
        return extension
    lines = cpp.read_text(encoding="utf-8").split("\n")
    errors = []
    for line, cause in re.findall(r"\.cpp:(\d+):\d+: error: (.*)", done.stderr):
        markers = MARKER.findall("\n".join(lines[: int(line)]))
        errors.append(
            (int(markers[-1]) if markers else 0, re.sub(r"__pyx_[a-z]_(\d+\w+?_)?", "", cause))
        )
    raise _first_error(errors, listing, done.stderr)


def _first_error(errors: list[tuple[int, str]], listing: Listing, log: str) -> BuildError:
    for line, cause in errors:
        if origin := listing.origin(line):
            return BuildError(*origin, cause)
    return BuildError("base_solver", 1, f"the build failed:\n{log.strip()[-3000:]}")


def _with_includes(header: Path, seen: set[str]) -> str:
    """The header with our own other headers pasted in, so that the C++ file stands alone."""

    def paste(match: re.Match[str]) -> str:
        if not match[1] or match[1] in seen:
            return ""
        seen.add(match[1])
        return _with_includes(header.with_name(match[1]), seen)

    return LOCAL_INCLUDE.sub(paste, header.read_text())


def _origin_table(listing: Listing) -> str:
    files = sorted({origin[0] for origin in listing.origins if origin})
    rows = [f"{{{files.index(o[0])},{o[1]}}}" if o else "{}" for o in [None, *listing.origins]]
    names = ", ".join(json.dumps(file, ensure_ascii=False) for file in files)
    return (
        f"const char *const SOURCE_FILES[] = {{{names}}};\n"
        f"const Origin ORIGINS[] = {{{','.join(rows)}}};"
    )
