"""Finds the instance files that a folder, a glob or a file name stands for."""

import glob
import os
import re
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.formats.compression import unreadable
from hacklab.suites.file_formats import FORMATS, format_of
from hacklab.suites.labels import guess_category, guess_family
from hacklab.suites.outline import Item, Outline

_WILDCARD = re.compile(r"[*?[]")


def outline_of_files(pattern: str, base: Path) -> Outline:
    """The files that `pattern`, seen from the folder `base`, stands for, in a fixed order."""
    if "\0" in pattern:
        raise InputError(f"{pattern!r} cannot be a path.", "Correct it.")
    outline = Outline(pattern)
    root, files = _matches(os.path.expanduser(pattern), base, outline.problems)  # noqa: PTH111
    for path in sorted(set(files), key=_natural_order):
        outline.items.append(Item(path, guess_category(path, root), guess_family(path, root)))
    if not outline.items and not outline.problems:
        suffixes = ", ".join(suffix for row in FORMATS.values() for suffix in row.suffixes)
        remedy = f"Names must end in {suffixes}, plain or compressed; a glob takes any other."
        outline.problems.append(InputError("there are no instances here.", remedy, base / pattern))
    return outline


def names_files(pattern: str) -> bool:
    """Whether this is the name of something on disk, or a glob."""
    return os.path.lexists(os.path.expanduser(pattern)) or bool(_WILDCARD.search(pattern))  # noqa: PTH111


def _matches(pattern: str, base: Path, problems: list[InputError]) -> tuple[Path, list[Path]]:
    """The folder that the search starts from, and the files."""
    path = _absolute(base / pattern)
    if os.path.isdir(path):  # noqa: PTH112
        return path, list(_walk(path, problems, set()))
    if os.path.lexists(path) or not _WILDCARD.search(pattern):
        return path.parent, [path]
    fixed = takewhile(lambda part: not _WILDCARD.search(part), Path(pattern).parts)
    names = glob.glob(pattern, root_dir=base, recursive=True)  # noqa: PTH207
    hits = sorted(_absolute(base / name) for name in names)
    seen: set[Path] = set()
    files = [file for hit in hits if hit.is_dir() for file in _walk(hit, problems, seen)]
    files += [hit for hit in hits if not hit.is_dir() and format_of(hit)]
    files = files or [hit for hit in hits if not hit.is_dir()]
    return Path(os.path.commonpath([_absolute(base.joinpath(*fixed)), *files])), files


def _walk(folder: Path, problems: list[InputError], seen: set[Path]) -> Iterator[Path]:
    """Links are followed, but each folder is entered once. Hidden names are passed over."""
    if folder.resolve() in seen:
        return
    seen.add(folder.resolve())
    try:
        visible = [path for path in sorted(folder.iterdir()) if not path.name.startswith(".")]
        listing = [(path, path.is_dir()) for path in visible]
    except OSError as error:
        problems.append(unreadable(folder, error))
        return
    for path, is_folder in listing:
        if is_folder:
            yield from _walk(path, problems, seen)
        elif format_of(path):
            yield path


def _absolute(path: Path) -> Path:
    """Links keep their names, which are what the user calls the files."""
    tidy = Path(os.path.normpath(path.absolute()))
    return tidy if os.path.realpath(tidy) == os.path.realpath(path) else path.resolve()


def _natural_order(path: Path) -> tuple[list[str], str]:
    """`hole9` comes before `hole10`."""
    parts = [re.sub(r"\d+", lambda digits: digits[0].zfill(20), part) for part in path.parts]
    return parts, str(path)
