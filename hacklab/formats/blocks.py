"""Streams a large text file as blocks of bytes with LF line ends, however it was saved."""

import codecs
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from hacklab.formats.compression import open_plain, refuse_too_large, unreadable
from hacklab.formats.text import wide_encoding

# Small enough for the arrays made from one block to stay in the processor's cache.
BLOCK_BYTES = 1 << 17


def read_blocks(path: Path) -> Iterator[bytes]:
    """The file's text, unpacked, in an encoding that extends ASCII. Blocks end anywhere."""
    refuse_too_large(path)
    with open_plain(path) as stream:
        try:
            start = stream.read(4)
            blocks: Iterable[bytes] = iter(partial(stream.read, BLOCK_BYTES), b"")
            first = start + stream.read(BLOCK_BYTES)
            if encoding := wide_encoding(start):
                blocks = _as_utf8(chain([first], blocks), encoding)
                first = next(blocks)
            yield from _with_lf(chain([first.removeprefix(codecs.BOM_UTF8)], blocks))
        except OSError as error:
            raise unreadable(path, error) from None


def _as_utf8(blocks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
    for block in blocks:
        yield decoder.decode(block).encode()
    yield decoder.decode(b"", final=True).encode()


def _with_lf(blocks: Iterable[bytes]) -> Iterator[bytes]:
    after_cr = False
    for block in blocks:
        rest = block.removeprefix(b"\n") if after_cr else block
        after_cr = block.endswith(b"\r")
        if b"\r" in rest:
            rest = rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if rest:
            yield rest
