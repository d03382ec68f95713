"""Compiles hacklab's own C++ helpers on first use, and keeps them in the cache."""

import hashlib
import os
import platform
import shlex
import shutil
import subprocess
from functools import cache
from pathlib import Path

from hacklab.common import folders
from hacklab.common.atomic import made_once
from hacklab.common.errors import HacklabError

FLAGS = ("-std=c++17", "-O2")


def compiler() -> tuple[str, ...] | None:
    """The command that compiles C++ (`CXX` names it), or None if there is none."""
    name, *arguments = shlex.split(os.environ.get("CXX", "")) or ["c++"]
    found = shutil.which(name)
    return (found, *arguments) if found else None


@cache
def compiler_version(command: tuple[str, ...]) -> str:
    said = subprocess.run([*command, "--version"], capture_output=True, text=True, check=False)
    return said.stdout.partition("\n")[0]


def compiled(source: Path, *flags: str) -> Path | None:
    """The program made from `source` and the headers beside it; None without a compiler.

    With `-shared -fPIC` among the flags it is a library for ctypes.
    """
    command = compiler()
    if command is None or not compiler_version(command):
        return None
    digest = hashlib.sha256(repr((compiler_version(command), platform.machine(), flags)).encode())
    for path in [source, *sorted(source.parent.glob("*.h"))]:
        digest.update(path.read_bytes())

    def build(target: Path) -> None:
        arguments = [*command, *FLAGS, str(source), "-o", str(target), *flags]
        done = subprocess.run(arguments, capture_output=True, text=True, check=False)
        if done.returncode:
            raise HacklabError(
                f"the compiler failed:\n{done.stderr.strip()[-2000:]}",
                "Run `hacklab doctor` to see what is missing.",
                source,
            )

    return made_once(folders.cache("helpers") / f"{source.stem}-{digest.hexdigest()[:16]}", build)
