"""Gives a unit's `api`, compiled or interpreted."""

from __future__ import annotations

import os
import sys
from importlib.machinery import ExtensionFileLoader, ModuleSpec

from .build.identity import OBJECTS, build_id, compiler, module_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

HERE = os.path.dirname(os.path.abspath(__file__))
_loaded: dict[str, Any] = {}


class BuildFailed(Exception):
    """The source does not compile; the message has the file and the line."""


def load(unit: str = "core", interpreted: bool = False, checked: bool = False) -> Any:
    """A tree that comes with its builds, in `built/`, uses them; any other builds into a cache."""
    if interpreted:
        from .build.interpreted import import_unit

        return import_unit(unit)
    name = module_name(unit, checked)
    if name not in _loaded:
        path = os.path.join(HERE, "built", f"{name}.so")
        if os.path.exists(path) or (compiler() and (path := _cached_build(unit, checked))):
            _loaded[name] = _import_extension(name, path)
        else:
            missing = "Python.h" if compiler() else "C++ compiler"
            print(f"c no {missing} found: running interpreted, far slower", file=sys.stderr)
            _loaded[name] = load(unit, interpreted=True)
    return _loaded[name]


def _cached_build(unit: str, checked: bool) -> str:
    """Empty if there is no build, and none can be made."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    cache = os.environ.get("BASE_SOLVER_CACHE") or os.path.join(user_cache, "base_solver")
    name = module_name(unit, checked)
    path = os.path.join(os.path.abspath(cache), f"{name}-{build_id(HERE, unit, checked)}.so")
    if not os.path.exists(path):
        import sysconfig

        if not os.path.isfile(os.path.join(sysconfig.get_path("include"), "Python.h")):
            return ""
        _build(path, unit, checked)
    return path


def _build(path: str, unit: str, checked: bool) -> None:
    """In a process of its own, so that the builder's memory does not count as the solver's."""
    import fcntl
    import subprocess
    import tempfile
    from contextlib import suppress

    cache = os.path.dirname(path)
    os.makedirs(cache, exist_ok=True)
    with open(f"{path}.lock", "w") as lock, tempfile.TemporaryDirectory(dir=cache) as out:
        with suppress(OSError):  # on a file system without locks, two may build the same
            fcntl.flock(lock, fcntl.LOCK_EX)
        if os.path.exists(path):
            return
        print("c compiling the solver, once", file=sys.stderr)
        command = [sys.executable, "-m", f"{__package__}.build", "--unit", unit, "--out", out]
        command += ["--checked"] * checked
        folder, env = os.path.dirname(HERE), {**os.environ, OBJECTS: cache}
        done = subprocess.run(command, cwd=folder, env=env, capture_output=True, check=False)
        if done.returncode:
            raise BuildFailed(done.stderr.decode(errors="replace").strip())
        for file in os.listdir(out):
            if file.endswith(".o"):
                os.replace(os.path.join(out, file), os.path.join(cache, file))
        os.replace(os.path.join(out, f"{module_name(unit, checked)}.so"), path)


def _import_extension(name: str, path: str) -> Any:
    loader = ExtensionFileLoader(name, path)
    module = loader.create_module(ModuleSpec(name, loader, origin=path))
    loader.exec_module(module)
    return module
