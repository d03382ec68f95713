"""What a solver printed, taken at its word. Whether it is allowed or true is decided elsewhere."""

import math
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from hacklab.formats.blocks import BLOCK_BYTES, read_blocks
from hacklab.formats.integers import BadWord, Literals, parse_integers
from hacklab.formats.text import quoted

MAX_COUNTERS = 200

_STATUS = re.compile(rb"\ns ([^\n]*)")
_BARE_STATUS = re.compile(rb"\n((?:UN)?SATISFIABLE|INDETERMINATE)[ \t]*(?![^\n])")
_RESULT = re.compile(rb"\s*(SAT|UNSAT|INDET)[ \t]*(?:\n|\Z)")
_RESULTS = {b"SAT": "SATISFIABLE", b"UNSAT": "UNSATISFIABLE", b"INDET": "UNKNOWN"}
_COLOUR = re.compile(rb"\x1b(?:\[[0-9;?]*[A-Za-z]|\(B)")
_TIME_STAMP = re.compile(rb"\n[0-9]+\.[0-9]+(?:/[0-9]+\.[0-9]+[ \t]+|\t)")  # runsolver's
_VALUES = re.compile(rb"\nv( [^\n]*)")
_PROOF_SIGN = re.compile(rb"\n(?:0[ \t]*(?![^\n])|p b?qrp )")
_NOTE = re.compile(rb"\nc (signature:|counters:|out of memory)([^\n]*)")
_PAIR = re.compile(rb"(?<!\S)([\w.-]{1,60})=([-+.\deE]{1,30})(?!\S)")


@dataclass
class Output:
    statuses: list[str] = field(default_factory=list)
    """What follows `s ` on the first two such lines."""
    values: Literals | None = None
    """The numbers of the `v` lines, any closing 0 included; None if there is no such line."""
    bad_value: str = ""
    """The first word on a `v` line that is no literal, in quotes."""
    line_ended: bool = True
    """Whether the last `v` line has its line end."""
    longest_values_line: int = 0
    signature: dict[str, int] = field(default_factory=dict)
    counters: dict[str, int | float] = field(default_factory=dict)
    out_of_memory: bool = False
    shows_proof: bool = False
    """Whether a proof seems to be printed too: there is an empty clause, or QRP's header."""
    path: Path | None = field(default=None, compare=False)
    """Where it is, for a track that reads further kinds of line."""


def read_output(path: Path) -> Output:
    """Read the competition's dialect: `s`, `v` and `c` lines in any order, and others ignored."""
    output, values = Output(path=path), array("i")
    for stretch in stretches(path):
        _add_statuses(output, _STATUS.findall(stretch))
        _add_notes(output, stretch)
        output.shows_proof |= bool(_PROOF_SIGN.search(stretch))
        if lines := _VALUES.findall(stretch):
            output.longest_values_line = max(output.longest_values_line, 1 + max(map(len, lines)))
            _add_values(output, values, b"".join(lines))
        output.line_ended = not stretch.startswith(b"\nv ", stretch.rfind(b"\n"))
    if output.longest_values_line:
        output.values = np.frombuffer(values, np.int32)
    return output


def read_minisat_output(path: Path, result: Path) -> Output:
    """Read MiniSat's dialect: a bare answer on standard output, and the model in a result file."""
    output = Output()
    for stretch in stretches(path):
        found = _BARE_STATUS.findall(stretch) or _STATUS.findall(stretch)
        _add_statuses(output, [word.replace(b"INDETERMINATE", b"UNKNOWN") for word in found])
        _add_notes(output, stretch)
    if result.is_file():
        output.statuses = output.statuses or _result_status(result)
        if output.statuses == ["SATISFIABLE"]:
            _read_result_model(output, result)
    return output


def read_saved_output(path: Path) -> Output:
    """Read what a user kept of a run: the competition's lines, or MiniSat's result file."""
    output = read_output(path)
    if not output.statuses and path.is_file():
        output.statuses = _result_status(path)
        if output.statuses == ["SATISFIABLE"] and output.values is None:
            _read_result_model(output, path)
    return output


def _result_status(result: Path) -> list[str]:
    found = _RESULT.match(next(read_blocks(result), b""))
    return [_RESULTS[found[1]]] if found else []


def _read_result_model(output: Output, result: Path) -> None:
    values, rest = array("i"), b""
    for number, block in enumerate(read_blocks(result)):
        text = rest + (block if number else block.lstrip().removeprefix(b"SAT"))
        cut = _last_gap(text)
        _add_values(output, values, text[:cut])
        rest = text[cut:]
    _add_values(output, values, rest)
    output.values = np.frombuffer(values, np.int32)


def _add_statuses(output: Output, found: list[bytes]) -> None:
    words = [status[:60].rstrip().decode(errors="replace") for status in found[:2]]
    output.statuses = (output.statuses + words)[:2]


def _add_values(output: Output, values: "array[int]", text: bytes) -> None:
    if not output.bad_value:
        try:
            values.frombytes(parse_integers(text).tobytes())
        except BadWord as bad:
            output.bad_value = quoted(bad.word)


def _add_notes(output: Output, stretch: bytes) -> None:
    for kind, rest in dict(_NOTE.findall(stretch)).items():
        if kind == b"signature:":
            numbers = _named_numbers(rest).items()
            output.signature = {name: value for name, value in numbers if isinstance(value, int)}
        elif kind == b"counters:":
            output.counters = _named_numbers(rest)
        else:
            output.out_of_memory = True


def _named_numbers(text: bytes) -> dict[str, int | float]:
    numbers: dict[str, int | float] = {}
    for name, digits in _PAIR.findall(text)[:MAX_COUNTERS]:
        try:
            value = int(digits) if digits.lstrip(b"-").isdigit() else float(digits)
        except ValueError:
            continue
        if math.isfinite(value):
            numbers[name.decode()] = value
    return numbers


def _last_gap(text: bytes) -> int:
    """Where to cut so that no number is split. A word too long to be one is cut anywhere."""
    gap = max(text.rfind(space) for space in (b" ", b"\t", b"\n"))
    return max(gap, 0) if len(text) - gap < 100 else len(text)


def _undecorated(text: bytes) -> bytes:
    """Without a terminal's colour codes, and without time stamps at the starts of lines."""
    return _TIME_STAMP.sub(b"\n", _COLOUR.sub(b"", text) if b"\x1b" in text else text)


def stretches(path: Path) -> Iterator[bytes]:
    """The output cut just before line ends. A huge `v` line is split, and any other shortened."""
    rest = b"\n"
    for block in read_blocks(path):
        text = _undecorated(rest + block)
        cut = text.rfind(b"\n")
        if len(text) - cut <= 2 * BLOCK_BYTES:
            rest = text[cut:]
        elif text.startswith(b"\nv ", cut):
            cut = _last_gap(text)
            rest = b"\nv " + text[cut:]
        else:
            rest = text[cut : cut + BLOCK_BYTES]
        yield text[:cut]
    yield rest
