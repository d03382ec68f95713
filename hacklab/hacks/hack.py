"""A hack file: a header, then a unified diff."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from hacklab.common.errors import HackError, HacklabError, InputError
from hacklab.formats.compression import unreadable
from hacklab.formats.text import decode
from hacklab.hacks.diff.reader import FileDiff, diff_start, plain_bytes, read_diff
from hacklab.hacks.header import Header, is_yaml, read_header, with_base, write_header
from hacklab.hacks.tree import content_id, lines_of

MAX_HACK_BYTES = 8 << 20
SUFFIXES = (".patch", ".diff")


@dataclass(frozen=True)
class Hack:
    path: Path
    header: Header
    header_text: str
    diff: bytes
    files: list[FileDiff]

    @property
    def data(self) -> bytes:
        """The file in its clean form."""
        return self.header_text.encode() + self.diff

    @property
    def effect(self) -> str:
        """An id for what the hack does, which the header's prose is no part of."""
        return content_id(self.diff, sorted(self.header.options.items()))

    def with_diff(self, diff: bytes, base: str) -> "Hack":
        header = replace(self.header, base=base)
        if is_yaml(self.header_text):
            with suppress(HacklabError):
                kept = parse_hack(with_base(self.header_text, base).encode() + diff, self.path)
                if kept.header == header:
                    return kept
        return make_hack(header, diff, self.path)


def make_hack(header: Header, diff: bytes, path: Path) -> Hack:
    return parse_hack(write_header(header).encode() + diff, path)


def read_hack(path: Path) -> Hack:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_HACK_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    return parse_hack(data, path)


def parse_hack(data: bytes, path: Path) -> Hack:
    if len(data) > MAX_HACK_BYTES:
        cause = f"the hack is larger than the limit of {MAX_HACK_BYTES >> 20} MiB."
        raise InputError(cause, "Leave data files and build products out of it.", path)
    data = plain_bytes(data, path)
    lines = lines_of(data)
    start = diff_start(lines)
    text = _prose(lines[:start], path)
    if start == len(lines) and not is_yaml(text):
        raise HackError(
            "there is no unified diff in this file.",
            "Make one with `git diff` or `diff -ruN`, or start a hack with `hacklab new`.",
            path,
        )
    diff = b"".join(lines[start:])
    return Hack(path, read_header(text, path), text, diff, read_diff(data, path))


def _prose(lines: list[bytes], path: Path) -> str:
    if any(b"\0" in line for line in lines):
        raise InputError("this is not text.", "A hack is a diff, saved as plain text.", path)
    return decode(b"".join(lines), path)
