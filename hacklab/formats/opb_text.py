"""The text layer of OPB and WBO: encodings, comments, and a cursor that knows its line."""

import re
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.formats.blocks import read_blocks
from hacklab.formats.compression import refuse_too_large
from hacklab.formats.dimacs_text import LOOKALIKES, NOT_FORMULAS
from hacklab.formats.text import quoted

MAX_OPB_BYTES = 512 << 20

_COMMENT_LINE = re.compile(r"^[^\S\n]*(?:\*.*|```\w*$)", re.MULTILINE)
_NEXT_WORD = re.compile(r"\s*(;|[^\s;]{0,100})")
_CNF = (
    rb"(\s*c\b.*\n)*\s*p\s+[gw]?cnf\b",
    "a DIMACS formula",
    "Give it the suffix .cnf, and a track that takes CNF.",
)
_OPB_START = re.compile(
    rb"\s*(\*|(min|max|soft) *:|(\[ *[0-9]+ *\] *)?[-+]?[0-9]+[ *]+~?(?![cC]\s)[A-Za-z_].*;)"
)


def looks_like_opb(start: bytes) -> bool:
    """For a file whose name does not tell."""
    return bool(_OPB_START.match(start))


def read_text(path: Path) -> str:
    refuse_too_large(path, MAX_OPB_BYTES)
    data = bytearray()
    for block in read_blocks(path):
        if not data:
            _refuse_other_files(block, path)
        data += block
        if len(data) > MAX_OPB_BYTES:
            cause = f"it is larger than the limit of {MAX_OPB_BYTES >> 20} MiB for OPB and WBO."
            raise InputError(cause, "Use a smaller file.", path)
    text = data.decode(errors="surrogateescape").rstrip().removesuffix("\x1a")
    if not text.isascii():
        for lookalike, meant in (LOOKALIKES | {"\udca0": " ", "\u2013": "-"}).items():
            text = text.replace(lookalike, meant)
    return text


def _refuse_other_files(start: bytes, path: Path) -> None:
    for pattern, kind, remedy in (*NOT_FORMULAS, _CNF):
        if re.match(pattern, start[:1000].lower()):
            raise InputError(f"this is {kind}, not a pseudo-Boolean problem.", remedy, path, 1)


class Cursor:
    """A place in a file's text, from which the comment lines are gone."""

    def __init__(self, text: str, path: Path) -> None:
        self.text, self.path, self.place = _COMMENT_LINE.sub("", text).rstrip(), path, 0

    @property
    def at_end(self) -> bool:
        return self.place >= len(self.text)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.place):
            self.place = found.end()
        return found

    def sees(self, pattern: str) -> bool:
        return bool(re.compile(rf"\s*(?:{pattern})").match(self.text, self.place))

    def next_word(self) -> str:
        """For a message."""
        word = self._word()[1].encode(errors="surrogateescape")
        return quoted(word) if word else "the end of the file"

    def error_ahead(self, cause: str, remedy: str) -> InputError:
        """An error about the next word."""
        return InputError(cause, remedy, self.path, self._line(self._word().start(1)))

    def error_behind(self, cause: str, remedy: str) -> InputError:
        """An error about what was taken last."""
        return InputError(cause, remedy, self.path, self._line(self.place))

    def _word(self) -> re.Match[str]:
        found = _NEXT_WORD.match(self.text, self.place)
        assert found
        return found

    def _line(self, place: int) -> int:
        return self.text.count("\n", 0, place) + 1
