"""Finds the file of the base that a diff means, whatever folders the diff was made in."""

import os
from collections.abc import Iterator
from pathlib import PurePosixPath

from hacklab.solvers.diff_reader import FileDiff
from hacklab.solvers.tree import Tree, is_source


def locate(file: FileDiff, tree: Tree, root: str) -> tuple[str, str] | None:
    """The file's old and new path in `tree`, or None if it lies outside.

    `root` is how every path of the tree starts: `base_solver/`, or nothing.
    """
    old, new = (PurePosixPath(name).parts for name in (file.old_name, file.new_name))
    if file.moved:
        return _locate_moved(old, new, tree, root)
    shared = _shared_end(old, new) if old and new else (old or new)[1:]
    if not _stays_inside(shared) and old == new:
        return None
    candidates = [path for path in _candidates(shared, old, new, root) if _inside(path, root)]
    if not file.added:
        candidates.sort(key=lambda path: path not in tree)
    return next(((path, path) for path in candidates if _fits(path, file, tree, root)), None)


def _shared_end(old: tuple[str, ...], new: tuple[str, ...]) -> tuple[str, ...]:
    """What is left of the two names without the prefixes that tell them apart."""
    return tuple(reversed(os.path.commonprefix([old[::-1], new[::-1]])))


def _candidates(
    shared: tuple[str, ...], old: tuple[str, ...], new: tuple[str, ...], root: str
) -> Iterator[str]:
    yield "/".join(shared)
    yield root + "/".join(shared)
    # A file compared with a copy elsewhere, or a base inside a larger repository.
    if root or old[1:] != new[1:]:
        for parts in (new, old):
            yield from ("/".join(parts[start:]) for start in range(len(parts)))
    if not shared:
        yield from (root + "/".join(parts) for parts in (new, old))


def _fits(path: str, file: FileDiff, tree: Tree, root: str) -> bool:
    """Whether a guessed path is the file: for a new one, only its own name can show that."""
    if not file.added or not root:
        return path in tree or file.added or f"/{file.new_name}".endswith(f"/{path}")
    names = (file.old_name, file.new_name)
    if any(path in (name, name.partition("/")[2]) for name in names):
        return True
    folder = path.rpartition("/")[0] + "/"
    if folder == root:
        return all(root.rstrip("/") in name for name in names if name)
    return any(known.startswith(folder) for known in tree)


def _locate_moved(
    old: tuple[str, ...], new: tuple[str, ...], tree: Tree, root: str
) -> tuple[str, str] | None:
    for start in range(len(old)):
        source, target = "/".join(old[start:]), "/".join(new[start:])
        if source in tree and _inside(target, root):
            return source, target
    return None


def _stays_inside(parts: tuple[str, ...]) -> bool:
    return ".." not in parts and not any(part.startswith("/") for part in parts)


def _inside(path: str, root: str) -> bool:
    parts = path.split("/")
    plain = all(part and part.isprintable() and len(part.encode()) < 200 for part in parts)
    return plain and path.startswith(root) and is_source(path)
