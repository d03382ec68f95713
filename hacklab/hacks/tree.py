"""A source tree held in memory: each file's bytes, by its path from the tree's root."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from fnmatch import fnmatch
from pathlib import Path

Tree = Mapping[str, bytes]

LEFTOVERS = (".*", "__pycache__", "*~", "#*#", "*.orig", "*.rej", "*.bak", "*.pyc", "*.so", "*.o")
_BUILD_PRODUCTS = (b"\x7fELF", b"!<arch>\n", b"\xcf\xfa\xed\xfe")
BUILT = "base_solver/built"


def is_source(path: str) -> bool:
    """False for what editors, Python and builds leave among the sources."""
    if f"{path}/".startswith(f"{BUILT}/"):
        return False
    return not any(fnmatch(part, pattern) for part in path.split("/") for pattern in LEFTOVERS)


def source_files(folder: Path, prefix: str = "") -> Iterator[tuple[str, Path]]:
    """Each source file under `folder`, with its path in a tree where `folder` is `prefix`."""
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        path = prefix + entry.name
        if not is_source(path):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from source_files(Path(entry.path), f"{path}/")
        elif entry.is_file():
            yield path, Path(entry.path)


def read_tree(folder: Path, prefix: str = "") -> Tree:
    """Build products are left out: make would take a stale one for the hack's own."""
    files = ((path, file.read_bytes()) for path, file in source_files(folder, prefix))
    return {path: data for path, data in files if not data.startswith(_BUILD_PRODUCTS)}


def write_tree(tree: Tree, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for path, data in tree.items():
        file = folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(data)
        if data.startswith(b"#!"):
            file.chmod(0o755)


def tree_id(tree: Tree) -> str:
    return content_id([(path, hashlib.sha256(tree[path]).digest()) for path in sorted(tree)])


def content_id(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def changed_paths(before: Tree, after: Tree) -> list[str]:
    return sorted(path for path in {*before, *after} if before.get(path) != after.get(path))


def lines_of(data: bytes) -> list[bytes]:
    """Lines with their ends. Only LF ends one, as for git and patch."""
    *whole, rest = data.split(b"\n")
    return [line + b"\n" for line in whole] + ([rest] if rest else [])
