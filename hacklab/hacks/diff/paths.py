"""Finds the file of the base that a diff means, whatever folders the diff was made in."""

from collections.abc import Iterator
from pathlib import PurePosixPath

from hacklab.hacks.diff.reader import FileDiff
from hacklab.hacks.tree import Tree, is_source

Parts = tuple[str, ...]


def locate(file: FileDiff, tree: Tree, root: str) -> tuple[str, str] | None:
    """The file's old and new path in `tree`, or None if it lies outside.

    `root` is how every path of the tree starts: `base_solver/`, or nothing.
    """
    old, new = (PurePosixPath(name).parts for name in (file.old_name, file.new_name))
    if file.moved:
        return _locate_moved(old, new, tree, root)
    shared = "/".join(_shared_end(old, new) if old and new else _without_prefix(old or new, root))
    if shared and not _is_plain(shared):
        return None
    if not file.added:
        for path in _guesses(shared, old, new, tree, root):
            if path in tree:
                return path, path
    if not shared.startswith(root) and _made_inside_root(shared, old + new, tree, root):
        shared = root + shared
    return (shared, shared) if shared.startswith(root) and _is_plain(shared) else None


def _shared_end(old: Parts, new: Parts) -> Parts:
    """What is left of the two names without the prefixes that tell them apart."""
    starts = range(len(new))
    return next((new[start:] for start in starts if old[start - len(new) :] == new[start:]), ())


def _without_prefix(name: Parts, root: str) -> Parts:
    return name[1:] if len(name) > 1 and f"{name[0]}/" not in (root, "../", "//") else name


def _guesses(shared: str, old: Parts, new: Parts, tree: Tree, root: str) -> Iterator[str]:
    """For a file that exists a guess is safe, since the hunks must then match it."""
    yield from (shared, root + shared)
    # A base inside a larger repository, or a file compared with a copy elsewhere.
    if root or old[1:] != new[1:]:
        yield from ("/".join(name[start:]) for name in (new, old) for start in range(len(name)))
    # A diff made in a folder below the top.
    for ending in (shared, "/".join(new), "/".join(old)):
        if len(longer := [path for path in tree if path.endswith(f"/{ending}")]) == 1:
            yield longer[0]


def _made_inside_root(shared: str, names: Parts, tree: Tree, root: str) -> bool:
    """Whether the prefix that was dropped was the root, as in `diff -ruN base_solver.orig ...`."""
    folder, slash, _ = shared.rpartition("/")
    if slash and any(path.startswith(f"{root}{folder}/") for path in tree):
        return True
    return root[:-1] in names and root[:-1] not in shared.split("/")


def _locate_moved(old: Parts, new: Parts, tree: Tree, root: str) -> tuple[str, str] | None:
    for start in range(len(old)):
        source, target = "/".join(old[start:]), "/".join(new[start:])
        if source in tree and target.startswith(root) and _is_plain(target):
            return source, target
    return None


def _is_plain(path: str) -> bool:
    """Relative, never going up (`..` is hidden, so no source), and fit to be a file's name."""
    parts = path.split("/")
    named = all(part and part.isprintable() and len(part.encode()) < 200 for part in parts)
    return named and len(path) < 500 and is_source(path)
