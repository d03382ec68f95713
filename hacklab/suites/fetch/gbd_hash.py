"""The hash by which the Global Benchmark Database knows a CNF file."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

from hacklab.formats.dimacs_text import Body, read_parts


def gbd_hash(path: Path) -> str:
    """The MD5 of the file's numbers, joined by single spaces, with the last clause closed."""
    digest = hashlib.md5(usedforsecurity=False)
    gap, last = b"", b"0"
    for words in _words(path):
        digest.update(gap + b" ".join(words))
        gap, last = b" ", words[-1]
    if last != b"0":
        digest.update(b" 0")
    return digest.hexdigest()


def _words(path: Path) -> Iterator[list[bytes]]:
    for part in read_parts(path):
        if isinstance(part, Body) and (words := part.text.split()):
            yield words
