"""The text layer of the DIMACS family: comments, the `p` line, and the end of the formula."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.formats.blocks import BLOCK_BYTES, read_blocks
from hacklab.formats.integers import MAX_VARIABLE, NUMERIC_BYTES, BadWord
from hacklab.formats.text import quoted

_LONGEST_WORD = 1000
_COMMENT_LINE = re.compile(rb"\n[ \t]*[cC][^\n]*")
_TRAILING_COMMENT = re.compile(rb"[ \t][cC](?![^ \t\n])[^\n]*")
# The header; SATLIB's `%` trailer; DOS's end-of-file mark.
_SPECIAL_LINE = re.compile(rb"\n[ \t]*([pP][ \t][^\n]*|%[ \t]*(?![^\n])|\x1a)")
_CLAUSE_START = re.compile(rb"\n[ \t]*[-+]?[1-9]")
# What a copy from a web page or a PDF, or joining two files, leaves behind.
LOOKALIKES = {"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\ufeff": "", "\u200b": ""}

NOT_FORMULAS = (
    (rb"\s*<(!doctype|html|\?xml|head|body)", "an HTML or XML page", "Download the formula again."),
    (rb"version https://git-lfs", "a Git LFS pointer", "Run `git lfs pull` to get the formula."),
    (rb"(?s).{257}ustar[\0 ][0 ]", "a tar archive", "Unpack it and give the folder."),
)
_OTHER_FILES = (
    *NOT_FORMULAS,
    (rb"\s*(\* *#variable|min:|soft:)", "a pseudo-Boolean (OPB) file", "Give it the suffix .opb."),
    (rb"\s*#qcir", "a quantified circuit (QCIR)", "Convert it to QDIMACS."),
)
_OTHER_LINES = (
    (rb"[ae]", "a quantifier line (QDIMACS)", "Add --track qbf, or give it the suffix .qdimacs."),
    (rb"x-?[0-9]*", "an XOR constraint", "Encode it as clauses."),
    (rb"h", "a hard clause of a MaxSAT (wcnf) file", "Give a formula without weights."),
    (rb"\{[0-9]+\}", "a clause group (gcnf)", "Give a formula without groups."),
)


@dataclass(frozen=True)
class ProblemLine:
    """The words after `p`, in lower case."""

    words: list[bytes]
    line: int


@dataclass(frozen=True)
class Body:
    """A stretch of the file with comments blanked. It splits no word."""

    text: bytes
    line: int

    def line_at(self, offset: int) -> int:
        return self.line + self.text.count(b"\n", 0, offset)

    def refusal(self, bad: BadWord, path: Path) -> InputError:
        """The error for a word of this text that should have been a literal."""
        line = self.line_at(bad.offset)
        if bad.too_large:
            cause = f"the literal {quoted(bad.word)} is beyond the limit of {MAX_VARIABLE:,}."
            return InputError(cause, "Number the variables from 1, without gaps.", path, line)
        for pattern, kind, remedy in _OTHER_LINES:
            if re.fullmatch(pattern, bad.word.lower()):
                return InputError(f"this is {kind}, not a CNF clause.", remedy, path, line)
        remedy = "A clause is whole numbers and a closing 0. Start a comment with 'c'."
        return InputError(f"expected a literal, found {quoted(bad.word)}.", remedy, path, line)


def read_parts(path: Path) -> Iterator[ProblemLine | Body]:
    """The headers of a file and the text between them, in order, up to the formula's end."""
    parts = _parts(path)
    for part in parts:
        if part is None:
            break
        yield part
    # Reading on also lets a compressed file's checksum be compared.
    for part in parts:
        if isinstance(part, Body) and (more := _CLAUSE_START.search(part.text)):
            cause = "the file goes on after the line that ends the formula."
            remedy = "Remove the `%` line, or the clauses after it."
            raise InputError(cause, remedy, path, part.line_at(more.end()))


def _parts(path: Path) -> Iterator[ProblemLine | Body | None]:
    """None stands for a line that ends the formula."""
    line = 0  # The first stretch starts with a line end of our own.
    for stretch in _stretches(path):
        numeric = not stretch.translate(None, NUMERIC_BYTES)
        pieces = [stretch] if numeric else _SPECIAL_LINE.split(_without_comments(stretch))
        for place, piece in enumerate(pieces):
            if place % 2 == 0:
                yield Body(piece, line)
                line += piece.count(b"\n")
            else:
                line += 1
                words = piece.lower().split()
                yield ProblemLine(words[1:], line) if words[0] == b"p" else None


def _without_comments(text: bytes) -> bytes:
    if not text.isascii():
        for lookalike, meant in LOOKALIKES.items():
            text = text.replace(lookalike.encode(), meant.encode())
    text = _COMMENT_LINE.sub(b"\n", text)
    return _TRAILING_COMMENT.sub(b"", text) if b"c" in text or b"C" in text else text


def _stretches(path: Path) -> Iterator[bytes]:
    """The text cut just before line ends, so that a line's start is always known by its LF."""
    rest = b"\n"
    for number, block in enumerate(read_blocks(path)):
        if number == 0:
            _refuse_other_files(block, path)
        text = rest + block
        cut = text.rfind(b"\n")
        if len(text) - cut > BLOCK_BYTES + _LONGEST_WORD:
            text, cut = _cut_long_line(text)
        yield text[: max(cut, 0)]
        rest = text[max(cut, 0) :]
    yield rest


def _cut_long_line(text: bytes) -> tuple[bytes, int]:
    """A line may be as long as the file, so it is cut between words, or its comment dropped."""
    kept = _without_comments(text + b"!")
    if not kept.endswith(b"!"):
        return kept + b" c ", len(kept)
    cut = max(text.rfind(b" "), text.rfind(b"\t"))
    if len(text) - cut > _LONGEST_WORD:
        return text + b"...", len(text) + 3  # No number is that long; this has it refused.
    return text, cut


def _refuse_other_files(start: bytes, path: Path) -> None:
    for pattern, kind, remedy in _OTHER_FILES:
        if re.match(pattern, start[:1000].lower()):
            raise InputError(f"this is {kind}, not a DIMACS formula.", remedy, path, 1)
