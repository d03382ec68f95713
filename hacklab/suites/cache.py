"""One clean copy of each instance in the cache, and notes that spare reading a file twice.

A note is found by the hash of the file's own bytes, never by its name or date, so no change
can be missed.
"""

import hashlib
import json
import stat
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hacklab import formats
from hacklab.common import folders
from hacklab.common.atomic import replacing, write_bytes
from hacklab.common.errors import InputError
from hacklab.common.words import Answer
from hacklab.formats.compression import refuse_too_large, unreadable
from hacklab.formats.dimacs import Cnf
from hacklab.suites.file_formats import FORMATS, FileFormat, detected_format
from hacklab.suites.generate.formula import Formula
from hacklab.suites.generate.generator import Recipe, code_id, family_named

_ID_DIGITS = 32


@dataclass(frozen=True)
class CleanCopy:
    id: str
    format: str
    size: int
    variables: int
    clauses: int
    warnings: list[str]
    status: str | None
    category: str | None
    """The class of problem, in a format that tells several apart."""

    @property
    def path(self) -> Path:
        return folders.cache("instances") / f"{self.id}.{self.format}"


def copy_of_file(path: Path, wanted: Sequence[str] = ()) -> CleanCopy:
    """`wanted` are the formats of the track, if the user chose one."""
    file_format = detected_format(path, wanted)
    refuse_too_large(path, file_format.max_bytes)
    digest = _hash_of(path)

    def make() -> CleanCopy:
        problem = file_format.read(path)
        if _hash_of(path) != digest:
            cause = "the file changed while it was being read."
            raise InputError(cause, "Try again once it is complete.", path)
        return _store(problem, file_format, None)

    return _noted(f"{file_format.name} {digest}", make)


def copy_of_recipe(recipe: Recipe) -> CleanCopy:
    def make() -> CleanCopy:
        problem, status = recipe.follow()
        if isinstance(problem, Formula):
            problem = Cnf.from_clauses(problem.clauses, problem.variables)
        return _store(problem, FORMATS[family_named(recipe.family).format], status)

    return _noted(f"{recipe} {code_id(recipe.family)}", make)


def _noted(origin: str, make: Callable[[], CleanCopy]) -> CleanCopy:
    key = hashlib.sha256(f"{origin} {_readers_id()}".encode()).hexdigest()
    note = folders.cache("instance-notes") / f"{key}.json"
    try:
        copy = CleanCopy(**json.loads(note.read_bytes()))
        if copy.path.stat().st_size == copy.size:
            return copy
    except (OSError, ValueError, TypeError):
        pass  # Never noted, or part of the cache was lost: make it again.
    copy = make()
    write_bytes(note, json.dumps(asdict(copy)).encode())
    return copy


def _store(problem: Any, file_format: FileFormat, status: Answer | None) -> CleanCopy:
    with TemporaryDirectory(dir=folders.cache("instances"), prefix=".") as scratch:
        written = Path(scratch) / "copy"
        file_format.write(problem, written)
        copy = CleanCopy(
            id=_hash_of(written)[:_ID_DIGITS],
            format=file_format.name,
            size=written.stat().st_size,
            variables=problem.variables,
            clauses=problem.clauses,
            warnings=list(problem.warnings),
            status=status,
            category=getattr(problem, "category", None),
        )
        with replacing(copy.path) as draft:
            written.replace(draft)
    return copy


def _hash_of(path: Path) -> str:
    try:
        if path.is_dir():
            raise InputError("this is a folder.", "Name one of the files in it.", path)
        if not stat.S_ISREG(path.stat().st_mode):
            raise InputError("this is not an ordinary file.", "Save it to a file first.", path)
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise unreadable(path, error) from None


@cache
def _readers_id() -> str:
    """A mended reader may see an old file differently, so its code is part of each note's key."""
    sources = sorted(Path(formats.__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
