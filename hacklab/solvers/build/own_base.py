"""Turns a patched `base_solver/` into a tree that is ready to run, cached by content."""

import os
import shutil
import sys
import sysconfig
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from threading import Event

from hacklab.common import build_cache, folders, native
from hacklab.common.atomic import made_once, write_bytes
from hacklab.common.errors import HackError
from hacklab.common.scratch import scratch
from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import BUILT, Tree, content_id, tree_id, write_tree
from hacklab.running.process import Command
from hacklab.solvers.build.bytecode import add_bytecode, pristine
from hacklab.solvers.build.step import cached, run_step


def can_compile() -> bool:
    command = native.compiler()
    headers = Path(sysconfig.get_path("include"), "Python.h")
    return bool(command and native.compiler_version(command)) and headers.is_file()


def on_disk(tree: Tree) -> Path:
    """A copy of the tree in the cache, to be read only."""
    entry = build_cache.use(folders.cache("sources") / tree_id(tree))
    return made_once(entry, lambda draft: write_tree(tree, draft))


def python_env(tree: Path) -> dict[str, str]:
    return {"PYTHONPATH": str(tree), "PYTHONDONTWRITEBYTECODE": "1", "PYTHONHASHSEED": "0"}


def builder_command(patched: Patched, *arguments: str) -> Command:
    """The builder is the pristine base's, so a hack has no say in how it is built."""
    from base_solver.build.identity import OBJECTS

    base, objects = pristine(patched), folders.cache("objects")
    return Command(
        argv=[sys.executable, "-P", "-m", "base_solver.build", *arguments],
        env={**python_env(base), OBJECTS: str(objects)},
        readable=[base, objects, on_disk(patched.tree)],
    )


@dataclass(frozen=True)
class Build:
    patched: Patched
    compiled: bool = True
    checked: bool = False

    @cached_property
    def units(self) -> dict[str, Path]:
        """Each unit's entry in the cache. An edit outside a unit leaves its entry as it is."""
        from base_solver.build.identity import build_id

        if not self.compiled:
            return {}
        source = on_disk(self.patched.tree) / ROOT
        # build_id knows today's builder, and a hack on an earlier base is built by an earlier one.
        builder = tree_id(_under(self.patched.base.tree, f"{ROOT}build/"))
        paths = (path.split("/") for path in sorted(self.patched.base.tree))
        units = [parts[1] for parts in paths if parts[2:] == ["api.py"]]
        try:
            ids = {unit: build_id(source, unit, self.checked) for unit in units}
        except OSError as error:
            cause = f"{self.patched.name} removes or replaces {Path(error.filename).name}."
            raise HackError(cause, "The build needs it: put it back.") from None
        return {unit: folders.cache("units") / content_id(ids[unit], builder) for unit in units}

    @cached_property
    def id(self) -> str:
        units = [entry.name for entry in self.units.values()]
        return content_id(tree_id(self.patched.tree), units, self.checked, sys.version)

    @property
    def folder(self) -> Path:
        return folders.cache("builds") / self.id

    def make(self, cancel: Event | None = None) -> None:
        cached(self.folder, lambda draft: self._assemble(draft, cancel), cancel)

    def unit(self, name: str, cancel: Event | None = None) -> Path:
        """The folder with the unit's C++ and its extension, compiled now if need be."""
        return cached(self.units[name], lambda draft: self._compile(name, draft, cancel), cancel)

    def _assemble(self, draft: Path, cancel: Event | None) -> None:
        write_tree(self.patched.tree, draft)
        add_bytecode(draft, self.patched)
        (draft / BUILT).mkdir()
        for name in self.units:
            for extension in self.unit(name, cancel).glob("*.so"):
                shutil.copy(extension, draft / BUILT)

    def _compile(self, name: str, draft: Path, cancel: Event | None) -> None:
        with scratch() as folder:
            source, out = on_disk(self.patched.tree) / ROOT, folder / "out"
            out.mkdir()
            arguments = ["--source", str(source), "--out", str(out), "--unit", name]
            command = builder_command(self.patched, *arguments, *["--checked"] * self.checked)
            run_step(command, folder, self.patched, cancel)
            shutil.copytree(out, draft, ignore=shutil.ignore_patterns("*.o"))
            self._keep_objects(out)
        for file in draft.glob("*.so"):
            with file.open("rb") as extension:
                os.fsync(extension.fileno())

    def _keep_objects(self, out: Path) -> None:
        """What is compiled from the base's own `native/` alone serves every later build."""
        folder = f"{ROOT}native/"
        if _under(self.patched.tree, folder) == _under(self.patched.base.tree, folder):
            for file in out.glob("*.o"):
                write_bytes(folders.cache("objects") / file.name, file.read_bytes())


def _under(tree: Tree, folder: str) -> Tree:
    return {path: data for path, data in tree.items() if path.startswith(folder)}
