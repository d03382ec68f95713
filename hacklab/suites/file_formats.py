"""The formats that instances come in. A new one is one more row of `FORMATS`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hacklab.formats.dimacs import read_dimacs, write_dimacs
from hacklab.formats.gcnf import read_gcnf, write_gcnf
from hacklab.formats.opb import read_opb
from hacklab.formats.opb_text import looks_like_opb
from hacklab.formats.opb_writer import write_opb
from hacklab.suites.dice import Dice
from hacklab.suites.pb_permuting import permuted_pb
from hacklab.suites.permuting import permuted_cnf
from hacklab.suites.permuting_groups import permuted_gcnf


@dataclass(frozen=True)
class FileFormat:
    """`read` gives a problem with `variables`, `clauses` and `warnings`, which the others take."""

    name: str
    suffixes: tuple[str, ...]
    read: Callable[[Path], Any]
    write: Callable[[Any, Path], None]
    permute: Callable[[Any, Dice], Any]


CNF = FileFormat("cnf", (".cnf", ".dimacs"), read_dimacs, write_dimacs, permuted_cnf)
GCNF = FileFormat("gcnf", (".gcnf",), read_gcnf, write_gcnf, permuted_gcnf)
OPB = FileFormat("opb", (".opb", ".pbo", ".pbs"), read_opb, write_opb, permuted_pb)
WBO = FileFormat("wbo", (".wbo",), read_opb, write_opb, permuted_pb)
FORMATS = {row.name: row for row in (CNF, GCNF, OPB, WBO)}

_PACKING_SUFFIXES = re.compile(r"(\.(gz|bz2|xz|lzma|zst|zip|7z|txt))+$")


def format_of(path: Path) -> FileFormat | None:
    """The format that the file's name announces, if any."""
    name = _PACKING_SUFFIXES.sub("", path.name.lower())
    return next((row for row in FORMATS.values() if name.endswith(row.suffixes)), None)


def detected_format(path: Path) -> FileFormat:
    """By the file's name, or else by how it starts. A pipe is not looked into."""
    return format_of(path) or (OPB if path.is_file() and looks_like_opb(path) else CNF)
