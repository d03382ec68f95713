"""Text as editors and shells save it: with byte order marks, in UTF-16, in legacy code pages."""

import codecs
import logging
import re
from pathlib import Path

from hacklab.common.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Without a mark, two ASCII characters give the encoding away by where their zero bytes lie.
_ZERO_BYTES: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_LEGACY_BYTE = re.compile("[\udc80-\udcff]")
_NOT_ASCII = re.compile(r"[^\0-\x7f\udca0]+")
_MOST_ACCENTS_IN_A_ROW = 3

log = logging.getLogger("hacklab")
_warned_of: set[str] = set()  # A file may be decoded many times, or line by line.


def is_marked(start: bytes) -> bool:
    """Whether a file that starts so has a byte order mark."""
    return start.startswith((codecs.BOM_UTF8, *(mark for mark, _ in _MARKS)))


def wide_encoding(start: bytes) -> str | None:
    """The UTF-16 or UTF-32 encoding of text that starts so, or None if ASCII is one byte in it."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    return _ZERO_BYTES.get(tuple(byte == 0 for byte in start[:4]))


def decode(data: bytes, path: Path | str | None = None) -> str:
    """The text of a hand-saved file, without its byte order mark. Line ends are left alone.

    Bytes that are not UTF-8 are taken as Windows-1252, with a warning, since a short name in
    another code page looks no different. Whole words of them outside a `#` comment are refused.
    """
    if encoding := wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding).count("\n") + 1
            cause = f"the file starts as {encoding.upper()} but does not go on so."
            raise InputError(cause, "Save it again as UTF-8.", path, line) from None
    else:
        text = _decode_narrow(data.removeprefix(codecs.BOM_UTF8), path)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("this is not text: it holds a zero byte.", "Save it as UTF-8.", path, line)
    return text.lstrip("\ufeff")


def _decode_narrow(data: bytes, path: Path | str | None) -> str:
    text = data.decode(errors="surrogateescape")
    if not (first := _LEGACY_BYTE.search(text)):
        return text
    for number, line in enumerate(text.split("\n"), 1):
        words = _NOT_ASCII.findall(line.partition("#")[0])
        if any(len(_LEGACY_BYTE.findall(word)) > _MOST_ACCENTS_IN_A_ROW for word in words):
            cause = "the text is in neither UTF-8 nor a Western code page, and names no encoding."
            raise InputError(cause, "Save it as UTF-8.", path, number)
    text = _LEGACY_BYTE.sub(
        lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )
    _warn_of_guess(text[text.rfind("\n", 0, first.start()) + 1 :].partition("\n")[0], path)
    return text


def _warn_of_guess(line: str, path: Path | str | None) -> None:
    if str(path) not in _warned_of:
        _warned_of.add(str(path))
        log.warning(
            "%s is not UTF-8, so it is read as Windows-1252: %s. If that is garbled, save it as "
            "UTF-8.",
            path or "The text",
            quoted(line.strip().encode(), longest=60),
        )


def quoted(word: bytes, longest: int = 30) -> str:
    """A word from a user's file, short and harmless enough to stand in a message."""
    text = word[: longest * 4].decode(errors="replace")
    return repr(text if len(text) <= longest else text[:longest] + "…")
