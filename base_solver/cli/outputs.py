"""Keeps a mistyped output path from destroying an instance or a hack."""

from __future__ import annotations

import os
from importlib import import_module

from ..dimacs import PACKERS

INSTANCE_SUFFIXES = {"cnf", "dimacs", "gcnf", "wcnf", "qdimacs", "opb", "wbo"}
HACK_SUFFIXES = {"patch", "diff"}
PACKED_SUFFIXES = {"gz", "bz2", "xz", "lzma", "zst"}
INSTANCE_STARTS = (b"p cnf", b"p gcnf", b"p wcnf", b"* #variable", b"min:", b"max:", b"soft:")
DIFF_STARTS = (b"diff --git ", b"@@ -")
START_BYTES = 1 << 16


def precious_content(path: str, inputs: list[str]) -> str:
    """What writing to `path` would destroy, or "" if that is only an earlier output.

    In `inputs`, "-" stands for standard input.
    """
    if not os.path.isfile(path) or not os.path.getsize(path):
        return ""
    if any(_is_same_file(path, other) for other in inputs):
        return "the instance"
    names = (os.path.basename(name).lower() for name in (path, os.path.realpath(path)))
    suffixes = {_suffix(name) for name in names}
    lines = [b" ".join(line.lower().split()) for line in _start_of(path).splitlines()]
    if suffixes & INSTANCE_SUFFIXES or _looks_like_an_instance(lines):
        return "an instance"
    # A report may quote a diff, but it opens with markup.
    is_report = bool(lines) and lines[0].startswith((b"<", b"# ", b"{"))
    has_diff = any(line.startswith(DIFF_STARTS) for line in lines)
    return "a hack" if suffixes & HACK_SUFFIXES or (has_diff and not is_report) else ""


def _is_same_file(path: str, other: str) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.stat(0 if other == "-" else other))
    except OSError:
        return False


def _suffix(name: str) -> str:
    suffixes = [each for each in name.split(".")[1:] if each not in PACKED_SUFFIXES]
    return suffixes[-1] if suffixes else ""


def _looks_like_an_instance(lines: list[bytes]) -> bool:
    """By its header, or by the first line that is not a comment."""
    for line in filter(None, lines):
        if line.startswith(INSTANCE_STARTS):
            return True
        if not line.startswith((b"c", b"*")):
            return line[:1] in b"+-0123456789" and line.endswith(b";") and b"=" in line
    return False


def _start_of(path: str) -> bytes:
    """Unpacked, and without the zeros and the mark that a wide encoding adds."""
    try:
        with open(path, "rb") as file:
            start = file.read(START_BYTES)
        for magic, module in PACKERS.items():
            if start.startswith(magic):
                with import_module(module).open(path) as file:
                    start = file.read(START_BYTES)
                break
    except Exception:  # Each packer has errors of its own.
        return b""
    return start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
