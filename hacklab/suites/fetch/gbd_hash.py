"""The hash by which the Global Benchmark Database knows a CNF file."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

from hacklab.formats.dimacs_text import Body, read_parts


def gbd_hash(path: Path, *, every_number: bool = False) -> str:
    """The MD5 of the file's numbers, joined by single spaces, with the last clause closed.

    The database's own tool, gbdc, drops plus signs, and misses a number that the end of the file
    follows at once. So does this, unless `every_number` is set.
    """
    digest = hashlib.md5(usedforsecurity=False)
    gap, last = b"", b"0"
    for words in filter(None, _words(path, every_number)):
        digest.update(gap + b" ".join(words))
        gap, last = b" ", words[-1]
    if last != b"0":
        digest.update(b" 0")
    return digest.hexdigest()


def _words(path: Path, every_number: bool) -> Iterator[list[bytes]]:
    text = b""
    for part in read_parts(path):
        if isinstance(part, Body) and part.text:
            yield text.split()
            text = part.text.replace(b"+", b"")
    yield text.split() if every_number or text[-1:].isspace() else text.split()[:-1]
