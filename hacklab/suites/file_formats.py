"""The formats that instances come in. A new one is one more row of `FORMATS`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hacklab.formats.dimacs import read_dimacs, write_dimacs
from hacklab.formats.gcnf import read_gcnf, write_gcnf
from hacklab.suites.dice import Dice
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
FORMATS = {row.name: row for row in (CNF, GCNF)}

_PACKING_SUFFIXES = re.compile(r"(\.(gz|bz2|xz|lzma|zst|zip|7z|txt))+$")


def format_of(path: Path) -> FileFormat | None:
    """The format that the file's name announces, if any."""
    name = _PACKING_SUFFIXES.sub("", path.name.lower())
    return next((row for row in FORMATS.values() if name.endswith(row.suffixes)), None)
