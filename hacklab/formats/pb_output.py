"""The lines that only a pseudo-Boolean solver prints: `o`, `d`, and `v` with names."""

import mmap
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from hacklab.common.long_integers import MAX_DIGITS
from hacklab.formats.opb import plain_name
from hacklab.formats.solver_output import stretches

MAX_FACTS = 200

_INTEGER = rb"([-+]?[0-9]{1,%d})[ \t\r]*(?=\n)" % (MAX_DIGITS + 20)
_OBJECTIVE = re.compile(rb"\no +" + _INTEGER)
_STAMPED = re.compile(rb"^(?:o +" + _INTEGER + rb"|s )", re.MULTILINE)
_FACT = re.compile(rb"\nd +(\S{1,60})[ \t]+([^\n]{1,200})")
_VALUES = re.compile(rb"\nv(?: ([^\n]*)|(?=\n))")
_LITERAL = re.compile(r'(-?)("[^"]*"|\S+)')


@dataclass
class PbOutput:
    values: dict[str, bool] | None = None
    """By name; None if there is no `v` line."""
    both_ways: str = ""
    """The first variable that is given with both signs."""
    last_objective: int | None = None
    facts: dict[str, list[str]] = field(default_factory=dict)
    """The values of the first `d` lines, by keyword."""


def read_pb_output(path: Path) -> PbOutput:
    output, room = PbOutput(), MAX_FACTS
    for stretch, last in _with_last(stretches(path)):
        ended = stretch if last else stretch + b"\n"
        if objectives := _OBJECTIVE.findall(ended):
            output.last_objective = int(objectives[-1])
        for pair in _FACT.findall(stretch)[:room]:
            keyword, value = (text.decode(errors="replace").strip() for text in pair)
            output.facts.setdefault(keyword, []).append(value)
            room -= 1
        for line in _VALUES.findall(ended):
            _add_values(output, line.decode(errors="surrogateescape"))
    return output


def objective_lines(path: Path) -> Iterator[tuple[int, int | None]]:
    """For each `o` line, its place in the file and its value; for an `s` line, None."""
    if not path.stat().st_size:
        return
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        yield from [(m.end(), int(m[1]) if m[1] else None) for m in _STAMPED.finditer(text)]


def _add_values(output: PbOutput, line: str) -> None:
    values = output.values = output.values or {}
    for minus, word in _LITERAL.findall(line):
        name = plain_name(word) if word[0] == '"' else word
        if values.setdefault(name, not minus) == bool(minus):
            output.both_ways = output.both_ways or name


def _with_last(pieces: Iterator[bytes]) -> Iterator[tuple[bytes, bool]]:
    piece = next(pieces)
    for following in pieces:
        yield piece, False
        piece = following
    yield piece, True
