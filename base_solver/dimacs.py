"""Reading DIMACS: compression, encodings, the header, comments and errors.

The numbers themselves go to core/reader.py, which hands back wherever it meets another word.
"""

from __future__ import annotations

import io
import os
from importlib import import_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, BinaryIO

CHUNK = 1 << 18
LONGEST_WORD = 1 << 26
MOST_VARIABLES = 2**30 - 1
PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma", b"]\0\0": "lzma"}
BYTE_ORDER_MARKS = {
    b"\xef\xbb\xbf": "utf-8-sig",
    b"\xff\xfe\0\0": "utf-32",
    b"\0\0\xfe\xff": "utf-32",
    b"\xff\xfe": "utf-16",
    b"\xfe\xff": "utf-16",
}
LOOKALIKES = {"<": "an HTML page", "version": "a Git LFS pointer"}


class DimacsError(ValueError):
    """A file that is not a formula: where, why, and what to do."""


class Reading:
    """One pass over one file."""

    def __init__(self, core: Any, state: Any, file: os.PathLike[str] | str | BinaryIO) -> None:
        self.core, self.state, self.file = core, state, file
        self.name = os.fspath(file) if isinstance(file, str | os.PathLike) else "standard input"
        self.declared_variables = 0
        self.declared_clauses: int | None = None
        self.warnings: list[str] = []
        self.line = 1  # of the start of the chunk at hand
        self.last_line = 1  # of the last text seen
        self.in_comment = False
        self.clauses_before = core.reading_progress(state)[0]

    def run(self) -> None:
        if isinstance(self.file, str | os.PathLike):
            with open(self.file, "rb") as stream:
                self._read(stream)
        else:
            self._read(self.file)

    def _read(self, stream: Any) -> None:
        for chunk in self._chunks(stream):
            if not self._read_chunk(chunk):
                break
            lines = chunk.count(b"\n")
            text_end = len(chunk.rstrip())
            if text_end:
                self.last_line = self.line + lines - chunk.count(b"\n", text_end)
            self.line += lines
        self._finish()

    def _chunks(self, stream: Any) -> Iterator[bytes]:
        """Pieces that end in white space, at a line's end where they can; all line ends are LF."""
        rest = b""
        for block in self._blocks(stream):
            text = rest + block
            if b"\r" in text:
                held = b"\r" * text.endswith(b"\r")  # its LF may be in the next block
                text = text.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n") + held
            end = text.rfind(b"\n") + 1
            if not end and len(text) > CHUNK:
                end = max(text.rfind(b" "), text.rfind(b"\t")) + 1
            if len(text) - end > LONGEST_WORD:
                raise self._error(self.line, "this is not text. Give a DIMACS CNF file.")
            yield text[:end]
            rest = text[end:]
        yield rest + b"\n"

    def _blocks(self, stream: Any) -> Iterator[bytes]:
        stream = stream if hasattr(stream, "peek") else io.BufferedReader(stream)
        packer = _by_start(stream, PACKERS)
        try:
            if packer:
                stream = import_module(packer).open(stream)
            if encoding := _by_start(stream, BYTE_ORDER_MARKS):
                text = io.TextIOWrapper(stream, encoding, errors="replace")
                yield from (block.encode() for block in iter(lambda: text.read(CHUNK), ""))
            else:
                yield from iter(lambda: stream.read(CHUNK), b"")
        except MemoryError:
            raise
        except Exception as error:  # each decompressor has error types of its own
            if not packer:
                raise
            cause = f"the {packer} data is damaged or cut short ({error}). Get the file again."
            raise self._error(self.line, cause) from None

    def _read_chunk(self, chunk: bytes) -> bool:
        """False once the formula has ended."""
        position = 0
        while True:
            if not self.in_comment:
                position = self.core.add_text(self.state, chunk, position)
            if position >= len(chunk):
                return True
            end = chunk.find(b"\n", position) + 1 or len(chunk)
            first = chunk[position : position + 1].lower()
            if self.in_comment or first == b"c":
                self.in_comment = chunk[end - 1 : end] != b"\n"
            elif first in b"%\x1a":
                return False
            else:
                line = self.line + chunk.count(b"\n", 0, position)
                self._read_header(chunk[position:end].split(maxsplit=4), line)
            position = end

    def _read_header(self, words: list[bytes], line: int) -> None:
        word = words[0][:40].decode(errors="replace")
        if word.lstrip("+-").isdecimal():
            raise self._error(line, f"literal {word} is beyond {MOST_VARIABLES}. Renumber.")
        for start, what in LOOKALIKES.items():
            if line == 1 and word.startswith(start):
                raise self._error(line, f"this is {what}. Download the formula itself.")
        if word.lower() != "p":
            cause = f"expected a literal, found {word!r}. If this is a comment, start it with 'c'."
            raise self._error(line, cause)
        counts = words[2:4]
        is_cnf = len(counts) == 2 and words[1].lower() == b"cnf"
        if not is_cnf or not all(count.isdigit() and len(count) < 20 for count in counts):
            found = b" ".join(words[:4])[:60].decode(errors="replace")
            raise self._error(line, f"expected 'p cnf VARIABLES CLAUSES', found {found!r}.")
        if self.declared_clauses is not None:
            raise self._error(line, "a second header. Put each formula in a file of its own.")
        if int(counts[0]) > MOST_VARIABLES:
            raise self._error(line, f"more than {MOST_VARIABLES} variables. Correct the header.")
        self.declared_variables, self.declared_clauses = map(int, counts)

    def _finish(self) -> None:
        total, is_open = self.core.reading_progress(self.state)
        clauses = total - self.clauses_before + is_open
        if is_open and clauses < (self.declared_clauses or 0):
            cause = f"the file ends inside clause {clauses} of {self.declared_clauses}."
            raise self._error(self.last_line, f"{cause} Get it again.")
        if is_open:
            self.core.add_text(self.state, b"0\n", 0)
            self.warnings.append(f"{self.name}, line {self.last_line}: the last clause has no 0.")
        if self.declared_clauses is None and not clauses:
            raise self._error(1, "the file is empty. A formula without clauses is 'p cnf 0 0'.")
        if self.declared_clauses not in (None, clauses):
            declared = self.declared_clauses
            self.warnings.append(f"{self.name}: {clauses} clauses, but the header says {declared}.")

    def _error(self, line: int, cause: str) -> DimacsError:
        return DimacsError(f"{self.name}, line {line}: {cause}")


def _by_start(stream: Any, table: dict[bytes, str]) -> str | None:
    start = stream.peek(8)
    return next((name for mark, name in table.items() if start.startswith(mark)), None)


def write_renumbered(clauses: list[list[int]], path: str) -> None:
    """Write a formula with its variables numbered as they first occur, as MiniSat does."""
    numbers: dict[int, int] = {}
    for clause in clauses:
        for literal in clause:
            numbers.setdefault(abs(literal), len(numbers) + 1)
    with open(path, "w") as file:
        file.write(f"p cnf {len(numbers)} {len(clauses)}\n")
        for clause in clauses:
            literals = (numbers[lit] if lit > 0 else -numbers[-lit] for lit in clause)
            file.write(" ".join([*map(str, literals), "0\n"]))
