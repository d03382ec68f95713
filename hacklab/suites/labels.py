"""Guesses the category and family of a file from where it lies and what it is called."""

import re
from pathlib import Path

from hacklab.suites.instance import OTHER

_CATEGORY_WORDS = {
    "application": "application",
    "applications": "application",
    "industrial": "application",
    "crafted": "crafted",
    "handmade": "crafted",
    "combinatorial": "crafted",
    "random": "random",
}
_NOT_FAMILIES = {
    *("sat", "unsat", "satisfiable", "unsatisfiable", "unknown", "easy", "medium", "hard"),
    *("cnf", "dimacs", "instances", "benchmarks", "files", "data"),
}


def guess_category(path: Path, root: Path) -> str:
    """The nearest folder, up to the parent of `root`, that has a category in its name."""
    for folder in reversed([root.parent.name, root.name, *path.parent.relative_to(root).parts]):
        if category := _category_in(folder):
            return category
    return OTHER


def guess_family(path: Path, root: Path) -> str:
    """The nearest telling folder below `root`, or else the first word of the file's name."""
    for folder in reversed(path.parent.relative_to(root).parts):
        if folder.lower() not in _NOT_FAMILIES and not _category_in(folder):
            return folder
    stem = re.sub("^[0-9a-f]{32}-", "", path.name.lower()).partition(".")[0]
    words = re.findall(r"[^\W\d_]+", stem)
    return next((word for word in words if len(word) > 1), words[0] if words else OTHER)


def _category_in(folder: str) -> str | None:
    words = re.findall("[a-z]+", folder.lower())
    return next((_CATEGORY_WORDS[word] for word in words if word in _CATEGORY_WORDS), None)
