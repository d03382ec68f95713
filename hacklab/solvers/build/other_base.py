"""Builds a patched copy of another base, with the commands that the lab gives for it."""

import os
import platform
import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from threading import Event

from hacklab.common import folders, native
from hacklab.common.errors import InputError
from hacklab.common.scratch import scratch
from hacklab.hacks.base import OtherBase
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import content_id, tree_id, write_tree
from hacklab.running.process import Command
from hacklab.solvers.build.step import cached, run_step
from hacklab.solvers.external import split_command


@dataclass(frozen=True)
class OtherBuild:
    patched: Patched
    other: OtherBase

    @cached_property
    def id(self) -> str:
        compiler = native.compiler()
        toolchain = compiler and (native.compiler_version(compiler), compiler[1:])
        machine = platform.system(), platform.machine()
        return content_id(tree_id(self.patched.tree), self.other.build, toolchain, machine)

    @property
    def folder(self) -> Path:
        return folders.cache("builds") / self.id

    def make(self, cancel: Event | None = None) -> None:
        cached(self.folder, lambda draft: self._build(draft, cancel), cancel)
        program = self.template()[0]
        if not shutil.which(program.replace("DIR/", f"{self.folder}/", 1)):
            raise InputError(
                f"the base's build made no program {program}.",
                "In hacklab.yaml, start the base's `run` with the program, as in DIR/build/solver.",
            )

    def template(self) -> tuple[str, ...]:
        """The run command with the hack's options, and DIR before each of the base's files."""
        program, *arguments = split_command(self.other.run)
        in_tree = "/" in program or (self.folder / program).is_file()
        if in_tree and not program.startswith(("/", "DIR/")):
            program = f"DIR/{os.path.normpath(program)}"
        named = [f"DIR/{word}" if word in self.patched.tree else word for word in arguments]
        flags = [
            value.join(part.replace("NAME", name) for part in self.other.option.split("VALUE"))
            for name, value in sorted(self.patched.header.options.items())
        ]
        files = next((i for i, word in enumerate(named) if "BENCHNAME" in word), len(named))
        return (program, *named[:files], *flags, *named[files:])

    def _build(self, draft: Path, cancel: Event | None) -> None:
        with scratch() as folder:
            write_tree(self.patched.tree, folder / "source")
            command = Command(["sh", "-c", 'cd source && exec sh -ec "$0"', self.other.build])
            run_step(command, folder, self.patched, cancel)
            objects = shutil.ignore_patterns("*.o")
            shutil.copytree(folder / "source", draft, symlinks=True, ignore=objects)
