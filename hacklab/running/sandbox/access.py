"""What a run may see: its environment variables, and the files it may read."""

import os
import shutil
import site
import sys
import sysconfig
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from hacklab.common import folders, native
from hacklab.running.execution import Command

SYSTEM = (
    *("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc", "/opt"),
    *("/nix/store", "/gnu/store", "/sys/devices/system", "/sys/kernel/mm"),
)
# Only these parts of an installation, since its prefix may be ~/.local or the lab itself.
INSTALLED = ("bin", "lib", "lib64", "libexec", "include", "pyvenv.cfg")
# What a compiler or Python from a cluster's environment modules needs to work at all.
INHERITED = ("CXX", "LD_LIBRARY_PATH")
MOST_LINKS = 40  # the kernel's own bound on a chain of links


@dataclass(frozen=True)
class View:
    """The real files and folders that a run sees, and the symbolic links that lead to them."""

    paths: list[Path]
    links: dict[Path, Path]
    turns: set[Path]
    """Folders that a path leaves by `..`. They must be there, but stay empty."""


def prepared(command: Command, folder: Path) -> Command:
    """`command` with its program found, its whole environment, and the default paths."""
    name, *arguments = map(str, command.argv)
    search = f"{command.env.get('PATH', '')}:{os.environ.get('PATH', '')}:{os.defpath}".strip(":")
    program = folder / name if "/" in name else Path(shutil.which(name, path=search) or name)
    found = [program.absolute()] if program.parent != Path() else []
    env = {**_environment(folder), **command.env}
    # Environment modules offer packages through PYTHONPATH.
    if packages := _package_folders(os.environ.get("PYTHONPATH", "").split(":")):
        env["PYTHONPATH"] = ":".join(filter(None, [env.get("PYTHONPATH"), *packages]))
    return Command(
        argv=[str(found[0]) if found else name, *arguments],
        env=env,
        readable=[*map(Path, SYSTEM), *_toolchain(), *found, *map(Path, command.readable)],
        hidden=[*_private(), *map(Path, command.hidden)],
    )


def view(command: Command, folder: Path) -> View:
    """Of a readable and a hidden path the inner one wins, and of equal ones the hidden."""
    links: dict[Path, Path] = {}
    turns: set[Path] = set()
    _follow(folder, links, turns)
    readable = {_follow(path.absolute(), links, turns) for path in command.readable}
    hidden = {os.path.realpath(path) for path in command.hidden}
    hidden |= {str(path / folders.LAB_STATE) for path in readable}
    hidden = {path for path in hidden if os.path.lexists(path)}
    parts = {part for path in readable for part in _without(path, hidden, links)}
    paths = [part for part in sorted(parts) if parts.isdisjoint(part.parents)]
    links = {link: to for link, to in links.items() if parts.isdisjoint(link.parents)}
    return View(paths, links, set(filter(os.path.isdir, turns)))


def _environment(folder: Path) -> dict[str, str]:
    programs = [str(program.parent) for program in _tools()]
    return {
        "PATH": ":".join(dict.fromkeys([*programs, "/usr/local/bin", "/usr/bin", "/bin"])),
        "HOME": str(folder),
        "TMPDIR": str(folder),
        "LC_ALL": "C.UTF-8",
        "PYTHONHASHSEED": "0",
        "PYTHONUSERBASE": site.getuserbase(),
        **{name: os.environ[name] for name in INHERITED if name in os.environ},
    }


def _tools() -> list[Path]:
    return [Path(sys.executable), *map(Path, (native.compiler() or ())[:1])]


def _toolchain() -> Iterator[Path]:
    """Python with its packages, and the compiler, wherever they are installed."""
    yield from _tools()
    prefixes = {Path(sys.prefix), Path(sys.base_prefix)}
    prefixes |= {tool.resolve().parent.parent for tool in _tools()}
    for prefix in prefixes - {Path("/usr")}:
        if os.access(prefix / "conda-meta", os.F_OK):
            yield prefix
        yield from (prefix / part for part in INSTALLED)
    yield from (Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib"))
    yield from map(Path, _package_folders(sys.path))
    libraries = os.environ.get("LD_LIBRARY_PATH", "").split(":")
    yield from (Path(library) for library in libraries if library.startswith("/"))


def _package_folders(search_path: list[str]) -> list[str]:
    """The other entries, such as the working directory, hold the user's own files."""
    return [entry for entry in search_path if entry.endswith(("site-packages", "dist-packages"))]


def _private() -> Iterator[Path]:
    """What stays closed even if it lies in a system folder."""
    yield Path(tempfile.gettempdir())
    yield folders.cache("helpers").parent
    with suppress(RuntimeError):  # a user without a home
        yield Path.home()
    with suppress(FileNotFoundError):  # a working directory that was removed
        yield from (folder / folders.LAB_STATE for folder in (Path.cwd(), *Path.cwd().parents))


def _follow(path: Path, links: dict[Path, Path], turns: set[Path], depth: int = 0) -> Path:
    """Where `path` really is. What lies on the way is added to `links` and `turns`."""
    if os.path.realpath(path) == str(path):
        return path
    real = Path(path.anchor)
    for name in path.parts[1:]:
        if name == "..":
            turns.add(real)
        real = real.parent if name == ".." else real / name
        if depth < MOST_LINKS and os.path.islink(real):  # noqa: PTH114 (Path's can raise)
            links[real] = real.readlink()
            real = _follow(real.parent / links[real], links, turns, depth + 1)
    return real


def _without(path: Path, hidden: set[str], links: dict[Path, Path]) -> Iterable[Path]:
    """`path`, or its parts that hold nothing hidden: the kernel's rules can only allow."""
    if str(path) in hidden or not os.access(path, os.F_OK):
        return
    prefix = str(path).rstrip("/") + "/"
    if not any(closed.startswith(prefix) for closed in hidden):
        yield path
        return
    with suppress(PermissionError):
        for child in path.iterdir():
            if child.is_symlink():
                links[child] = child.readlink()
            else:
                yield from _without(child, hidden, links)
