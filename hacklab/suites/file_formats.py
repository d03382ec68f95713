"""The formats that instances come in. A new one is one more row of `FORMATS`."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from hacklab.formats.blocks import read_blocks
from hacklab.formats.compression import MAX_BYTES
from hacklab.formats.dimacs import read_dimacs, write_dimacs
from hacklab.formats.gcnf import looks_like_gcnf, read_gcnf, write_gcnf
from hacklab.formats.opb import read_opb
from hacklab.formats.opb_text import MAX_OPB_BYTES, looks_like_opb
from hacklab.formats.opb_writer import write_opb
from hacklab.formats.qdimacs import looks_like_qdimacs, read_qdimacs, write_qdimacs
from hacklab.suites.generate.rng import Rng
from hacklab.suites.scramble.cnf import permuted_cnf
from hacklab.suites.scramble.gcnf import permuted_gcnf
from hacklab.suites.scramble.opb import permuted_pb
from hacklab.suites.scramble.qdimacs import permuted_qbf


@dataclass(frozen=True)
class FileFormat:
    """`read` gives a problem with `variables`, `clauses` and `warnings`, which the others take."""

    name: str
    suffixes: tuple[str, ...]
    read: Callable[[Path], Any]
    write: Callable[[Any, Path], None]
    permute: Callable[[Any, Rng], Any]
    looks_like: Callable[[bytes], bool] = lambda start: False
    """Whether a file that starts so can only be in this format."""
    max_bytes: int = MAX_BYTES


CNF = FileFormat("cnf", (".cnf", ".dimacs"), read_dimacs, write_dimacs, permuted_cnf)
GCNF = FileFormat("gcnf", (".gcnf",), read_gcnf, write_gcnf, permuted_gcnf, looks_like_gcnf)
OPB = FileFormat(
    "opb", (".opb", ".pbo", ".pbs"), read_opb, write_opb, permuted_pb, looks_like_opb, MAX_OPB_BYTES
)
WBO = replace(OPB, name="wbo", suffixes=(".wbo",))
QDIMACS = FileFormat(
    "qdimacs",
    (".qdimacs", ".qcnf", ".qdm"),
    read_qdimacs,
    write_qdimacs,
    permuted_qbf,
    looks_like_qdimacs,
)
FORMATS = {row.name: row for row in (CNF, GCNF, OPB, WBO, QDIMACS)}

_PACKING_SUFFIXES = re.compile(r"(\.(gz|bz2|xz|lzma|zst|zip|7z|txt))+$")


def format_of(path: Path) -> FileFormat | None:
    """The format that the file's name announces, if any."""
    name = _PACKING_SUFFIXES.sub("", path.name.lower())
    return next((row for row in FORMATS.values() if name.endswith(row.suffixes)), None)


def detected_format(path: Path, wanted: Sequence[str] = ()) -> FileFormat:
    """By the file's name, or else by how it starts. A pipe is not looked into.

    `wanted` are the formats of a track that the user chose. They count for more than the name.
    """
    named = format_of(path)
    if named and (named.name in wanted or not wanted):
        return named
    start = next(read_blocks(path), b"") if path.is_file() else b""
    seen = next((row for row in FORMATS.values() if row.looks_like(start)), None)
    return seen or (FORMATS[wanted[0]] if wanted else CNF)
