"""Finds the files that lie elsewhere in another base, and lays a tree out in the same way."""

import posixpath
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import PurePosixPath

from hacklab.hacks.tree import Tree

Moves = Mapping[str, str]
"""The new path of each file that has moved."""

ALIKE = 0.5  # the share of lines that a moved file keeps at least, as for git
_RELATIVE_IMPORT = re.compile(rb"^([ \t]*from )(\.+)([\w.]*)( import (\w*))", re.MULTILINE)


def find_moves(old: Tree, new: Tree) -> Moves:
    gone, come = (
        {path: set(one[path].split(b"\n")) - {b""} for path in one.keys() - other.keys()}
        for one, other in ((old, new), (new, old))
    )
    pairs = [
        (-likeness, before, after)
        for before in gone
        for after in come
        if (likeness := _likeness(before, gone[before], after, come[after])) >= ALIKE
    ]
    moves: dict[str, str] = {}
    for _, before, after in sorted(pairs):
        if before not in moves and after not in moves.values():
            moves[before] = after
    return moves


def laid_out(tree: Tree, moves: Moves, new: Tree, done: Tree | None = None) -> Tree:
    """`tree` with its files where `new` has them. A hack's own files move with their folder.

    `done` holds, by their new paths, the files that need not be worked on again.
    """
    if not moves:
        return tree
    folders, done = _moved_folders(moves, new), done or {}
    places = {}
    for path in tree:
        folder, name = posixpath.split(path)
        place = moves.get(path) or posixpath.join(folders.get(folder, folder), name)
        places[path] = path if place in tree else place
    return {
        place: done.get(place) or _with_imports_moved(path, tree[path], places)
        for path, place in places.items()
    }


def imported_file(importer: str, level: int, module: str, tree: Mapping[str, object]) -> str | None:
    """The file that a relative import names. `level` is the number of its dots."""
    steps = [*[".."] * (level - 1), *module.split(".")]
    start = posixpath.normpath(posixpath.join(posixpath.dirname(importer), *steps))
    return next((path for path in (f"{start}/__init__.py", f"{start}.py") if path in tree), None)


def _likeness(before: str, old_lines: set[bytes], after: str, new_lines: set[bytes]) -> float:
    """A file that keeps its name may have changed more."""
    shared = len(old_lines & new_lines) / max(len(old_lines), len(new_lines), 1)
    return shared + 0.25 * (posixpath.basename(before) == posixpath.basename(after))


def _moved_folders(moves: Moves, new: Tree) -> dict[str, str]:
    """For each folder that `new` lacks, where most of its files have gone."""
    remaining = set(map(posixpath.dirname, new))
    steps = Counter((posixpath.dirname(old), posixpath.dirname(to)) for old, to in moves.items())
    return {old: to for (old, to), _ in reversed(steps.most_common()) if old not in remaining}


def _with_imports_moved(path: str, data: bytes, places: Mapping[str, str]) -> bytes:
    def moved(found: re.Match[bytes]) -> bytes:
        level, module, name = len(found[2]), found[3].decode(), found[5].decode()
        # In `from . import report`, the name is itself a module.
        if file := name and imported_file(path, level, f"{module}.{name}", places):
            target = _module_of(places[file]).parent
        elif file := imported_file(path, level, module, places):
            target = _module_of(places[file])
        else:
            return found[0]
        steps = posixpath.relpath(target, posixpath.dirname(places[path])).split("/")
        spelt = "." * (1 + steps.count("..")) + ".".join(step for step in steps if "." not in step)
        return found[1] + spelt.encode() + found[4]

    return _RELATIVE_IMPORT.sub(moved, data) if path.endswith(".py") else data


def _module_of(path: str) -> PurePosixPath:
    return PurePosixPath(path.removesuffix(".py").removesuffix("/__init__"))
