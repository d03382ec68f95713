"""Turns decimal text into arrays and back, a block at a time, with no Python step per number."""

import re
from functools import cache

import numpy as np
from numpy.typing import NDArray

Literals = NDArray[np.int32]

MAX_VARIABLE = (1 << 28) - 1
NUMERIC_BYTES = b"0123456789-+ \t\n\r\f\v"

_WORD = re.compile(rb"\S+")
_INTEGER = re.compile(rb"[-+]?[0-9]+")
_PADDING = b" " * 8
# For each digit count, the mask that keeps those digits' values in the 8 bytes ending a word.
_DIGIT_MASKS = np.array(
    [int.from_bytes(bytes(8 - count) + b"\x0f" * count, "little") for count in range(9)], np.uint64
)


class BadWord(ValueError):
    """A word that is no integer, or is `too_large`; `offset` is where it starts in the text."""

    def __init__(self, word: bytes, offset: int, too_large: bool) -> None:
        super().__init__(word, offset, too_large)
        self.word, self.offset, self.too_large = word, offset, too_large


def parse_integers(text: bytes) -> Literals:
    """The integers in `text`, which white space separates, each within ±MAX_VARIABLE."""
    if text.translate(None, NUMERIC_BYTES):
        return _parse_word_by_word(text)
    padded = _PADDING + text + b" "
    characters = np.frombuffer(padded, np.uint8)
    in_word = characters > ord(" ")
    edges = np.flatnonzero(in_word[1:] != in_word[:-1]) + 1
    if not edges.size:
        return np.empty(0, np.int32)
    starts, ends = edges[0::2], edges[1::2]
    firsts = characters.take(starts)
    signed = firsts < ord("0")
    digits = ends - starts - signed
    all_signs_lead = digits.sum() == np.count_nonzero(characters >= ord("0"))
    if not all_signs_lead or digits.min() < 1 or digits.max() > 9:
        return _parse_word_by_word(text)
    values = _last_eight_digits(padded, ends, digits)
    if digits.max() == 9:
        values += (digits == 9) * (characters.take(ends - 9) & 15).astype(np.int32) * 10**8
        if values.max() > MAX_VARIABLE:
            return _parse_word_by_word(text)
    values *= 1 - 2 * (firsts == ord("-")).view(np.int8)
    return values


def _last_eight_digits(text: bytes, ends: NDArray[np.intp], digits: NDArray[np.intp]) -> Literals:
    """Load each word's last 8 bytes as one number, and fold neighbouring digits: 8, 4, 2, 1."""
    at_every_byte = np.ndarray((len(text) - 7,), "<u8", text, strides=(1,))
    packed = at_every_byte[ends - 8] & _DIGIT_MASKS.take(digits, mode="clip")
    packed = (packed * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FF
    packed = (packed * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFF
    values: Literals = (packed * (1 + (10000 << 32)) >> 32).astype(np.int32)
    return values


def _parse_word_by_word(text: bytes) -> Literals:
    """The slow way, for text with a fault to find or with long runs of leading zeros."""
    values = []
    for match in _WORD.finditer(text):
        word = match[0]
        if not _INTEGER.fullmatch(word):
            raise BadWord(word, match.start(), too_large=False)
        size = int(word.lstrip(b"+-0")[:10] or b"0")
        if size > MAX_VARIABLE:
            raise BadWord(word, match.start(), too_large=True)
        values.append(-size if word.startswith(b"-") else size)
    return np.array(values, np.int32)


def format_clauses(literals: Literals) -> bytes:
    """The literals as text: a space after each, but a line end after each 0."""
    heads, middles, tails = _spellings()
    size = np.abs(literals)
    thousands = size // 1000
    head = thousands // 10000
    cells = np.empty((len(literals), 3), "S4")
    cells[:, 0] = heads.take(2 * head + (literals < 0))
    cells[:, 1] = middles.take(thousands - 10000 * head + 10000 * (head > 0))
    cells[:, 2] = tails.take(size - 1000 * thousands + 1000 * (thousands > 0))
    return cells.tobytes().translate(None, b"\0")


@cache
def _spellings() -> tuple[NDArray[np.bytes_], ...]:
    """A number is three cells of 4 bytes, padded with zero bytes: `-12`, `3456` and `789 `.

    The second half of a table has leading zeros, for use when an earlier cell holds digits.
    """
    heads = [f"{sign}{number or ''}" for number in range(215) for sign in ("", "-")]
    middles = ["", *map(str, range(1, 10000)), *(f"{number:04}" for number in range(10000))]
    tails = ["0\n", *(f"{n} " for n in range(1, 1000)), *(f"{n:03} " for n in range(1000))]
    return tuple(np.array(table, "S4") for table in (heads, middles, tails))
