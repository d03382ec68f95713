"""Opens a work tree in the user's own editor."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

from hacklab.common.errors import HacklabError, InputError, unknown_name
from hacklab.hacks.collection import HackCollection

FALLBACKS = ("nano", "vim", "vi")
STARTING_POINTS = ("search.py", "solver.py", "Solver.cc", "internal.cpp")


def edit(collection: HackCollection, name: str, file: str | None = None) -> None:
    """Returns when the editor has ended, with the edits saved."""
    tree = collection.work_tree(name)
    editor = _editor(tree)
    try:
        target = _named(tree, file) if file else _first_choice(collection, name, tree)
        subprocess.run([*editor, target], check=False)
    except OSError as error:
        cause = f"the editor {editor[0]!r} does not start: {error.strerror}."
        raise InputError(cause, f"Set EDITOR, or open the files in {tree}") from None
    collection.entry(name)


def _editor(tree: Path) -> list[str]:
    chosen = (os.environ.get("VISUAL") or os.environ.get("EDITOR") or "").strip()
    remedy = f"Set EDITOR, or open the files in {tree}"
    if not chosen and not os.isatty(0):  # Each of the fallbacks would wait there for keys.
        raise InputError("there is no terminal to open an editor in.", remedy)
    if found := next(filter(shutil.which, [chosen] if chosen else FALLBACKS), None):
        return [found]
    if not chosen:
        raise InputError("no editor was found.", remedy)
    try:
        return shlex.split(chosen)
    except ValueError:
        raise InputError(f"a quote is left open in the editor {chosen!r}.", remedy) from None


def _files(tree: Path) -> dict[str, Path]:
    found = {path.relative_to(tree).as_posix(): path for path in sorted(tree.rglob("*"))}
    return {name: path for name, path in found.items() if path.is_file() and "/." not in f"/{name}"}


def _named(tree: Path, file: str) -> Path:
    """`restart`, `restart.py` and `core/restart.py` all do."""
    files = _files(tree)
    for name, path in files.items():
        if f"/{name}".endswith(f"/{file}") or path.stem == file:
            return path
    raise unknown_name("file", file, {path.name for path in files.values()})


def _first_choice(collection: HackCollection, name: str, tree: Path) -> Path:
    """The file that the hack changes most, or else where a solver's search usually is."""
    files = _files(tree)
    try:
        sizes = collection.patched(name).sizes
    except HacklabError:
        sizes = {}
    changed = [files[path] for path in sorted(sizes, key=lambda p: -sizes[p]) if path in files]
    usual = [path for start in STARTING_POINTS for path in files.values() if path.name == start]
    return next(iter([*changed, *usual]), tree)
