"""Applies a diff to a tree, whole or not at all."""

from pathlib import Path

from hacklab.common.errors import HackError
from hacklab.formats.text import decode
from hacklab.hacks.diff.paths import locate
from hacklab.hacks.diff.reader import FileDiff, Hunk
from hacklab.hacks.tree import Tree, lines_of

_OTHER_SOURCE = "The diff was made for other source, or changed by hand. Ask for a fresh one."


def apply_diff(
    files: list[FileDiff], tree: Tree, root: str, path: Path, *, in_place: bool = False
) -> Tree:
    """`tree` with the diff applied. `path` is the hack file, for messages.

    With `in_place`, each hunk must match at the very line that it names.
    """
    result = dict(tree)
    for file in files:
        places = locate(file, result, root)
        if places is None:
            raise HackError(
                f"{file.new_name or file.old_name} is outside the base's sources.",
                f"A hack can change only the files of {root or 'the base'}.",
                path,
                file.line,
            )
        old, new = places
        if problem := _obstacle(file, old, new, result):
            raise HackError(problem, _OTHER_SOURCE, path, file.line)
        data = _patched(result.get(old, b""), file.hunks, old, path, in_place)
        if file.removed and data:
            raise HackError(f"{old} holds more than is removed.", _OTHER_SOURCE, path, file.line)
        if not file.copied:
            result.pop(old, None)
        if not file.removed:
            result[new] = data
    return result


def _obstacle(file: FileDiff, old: str, new: str, tree: Tree) -> str | None:
    if not file.added and old not in tree:
        return f"the base has no file {old}."
    if file.added or file.moved:
        for known in tree:
            if f"{known}/".startswith(f"{new}/") or new.startswith(f"{known}/"):
                return f"{new} cannot be added, as the base has {known}."
    return None


def _patched(data: bytes, hunks: list[Hunk], name: str, path: Path, in_place: bool) -> bytes:
    lines = lines_of(data)
    keys = [_key(line, path) for line in lines]
    result: list[bytes] = []
    done = shift = 0
    for number, hunk in enumerate(hunks, start=1):
        start = _find(hunk, keys, hunk.start + shift, done, path)
        if start is None or (in_place and start != hunk.start):
            cause = f"hunk {number} does not match {name} near its line {hunk.start + 1}."
            raise HackError(cause, _OTHER_SOURCE, path, hunk.line)
        result += lines[done:start]
        done, shift = start, start - hunk.start
        for mark, text in hunk.body:
            if mark == b" ":
                result.append(lines[done])
            elif mark == b"+":
                result.append(_as_utf8(text, path) if _is_utf8(data) else text)
            done += mark != b"+"
    *whole, last = [*result, *lines[done:]] or [b""]
    return b"".join(line if line.endswith(b"\n") else line + b"\n" for line in whole) + last


def _find(hunk: Hunk, keys: list[bytes], expected: int, first: int, path: Path) -> int | None:
    """The place nearest to `expected`, from `first` on, where the hunk's old lines all stand."""
    old = [_key(text, path) for mark, text in hunk.body if mark != b"+"]
    if not old:
        return expected if first <= expected <= len(keys) else None
    places = [
        start
        for start in range(first, len(keys) - len(old) + 1)
        if keys[start] == old[0] and keys[start : start + len(old)] == old
    ]
    return min(places, key=lambda start: abs(start - expected), default=None)


def _key(line: bytes, path: Path) -> bytes:
    """A line without what editors change unasked: its encoding and its trailing space."""
    return _as_utf8(line, path).rstrip()


def _as_utf8(line: bytes, path: Path) -> bytes:
    return line if _is_utf8(line) else decode(line, path).encode()


def _is_utf8(data: bytes) -> bool:
    return data.isascii() or data.decode(errors="ignore").encode() == data
