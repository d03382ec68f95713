"""The difference between two trees, as a diff that `git apply` and `patch -p1` accept."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from hacklab.hacks.tree import Tree, changed_paths, lines_of

CONTEXT = 3
_EMPTY_BLOB = b"e69de29"


def compare_lines(before: list[bytes], after: list[bytes]) -> SequenceMatcher[bytes]:
    return SequenceMatcher(None, before, after, autojunk=False)


def write_diff(before: Tree, after: Tree) -> bytes:
    return b"".join(
        line
        for path in changed_paths(before, after)
        for line in _file_diff(path, before.get(path), after.get(path))
    )


def added_lines(before: Tree, after: Tree) -> dict[str, frozenset[int]]:
    """For each changed file of `after`, the numbers of the lines that `before` lacks."""
    added = {}
    for path in changed_paths(before, after):
        steps = compare_lines(lines_of(before.get(path, b"")), lines_of(after.get(path, b"")))
        added[path] = frozenset(
            index + 1
            for kind, _, _, start, end in steps.get_opcodes()
            if kind != "equal"
            for index in range(start, end)
        )
    return {path: lines for path, lines in added.items() if lines}


def _file_diff(path: str, before: bytes | None, after: bytes | None) -> Iterator[bytes]:
    old_name, new_name = quoted(f"a/{path}"), quoted(f"b/{path}")
    yield b"diff --git %s %s\n" % (old_name, new_name)
    if before is None:
        yield b"new file mode 100644\n"
    if after is None:
        yield b"deleted file mode 100644\n"
    if not before and not after and None in (before, after):
        # Without hunks, only this line tells patch whether the empty file comes or goes.
        ends = (b"0000000" if side is None else _EMPTY_BLOB for side in (before, after))
        yield b"index %s\n" % b"..".join(ends)
        return
    yield b"--- %s\n" % (b"/dev/null" if before is None else old_name)
    yield b"+++ %s\n" % (b"/dev/null" if after is None else new_name)
    yield from _hunks(lines_of(before or b""), lines_of(after or b""))


def _hunks(old: list[bytes], new: list[bytes]) -> Iterator[bytes]:
    for group in compare_lines(old, new).get_grouped_opcodes(CONTEXT):
        first, last = group[0], group[-1]
        ranges = _range(first[1], last[2]), _range(first[3], last[4])
        yield b"@@ -%s +%s @@%s\n" % (*ranges, _heading(old[: first[1]]))
        for kind, old_start, old_end, new_start, new_end in group:
            yield from _marked(b" " if kind == "equal" else b"-", old[old_start:old_end])
            if kind != "equal":
                yield from _marked(b"+", new[new_start:new_end])


def _range(start: int, end: int) -> bytes:
    return b"%d,%d" % (start + (end > start), end - start)


def _heading(above: list[bytes]) -> bytes:
    """The function or class that a hunk starts in, for the reader."""
    for line in reversed(above):
        if line[:1].isalpha():
            return b" " + line.decode(errors="replace").strip()[:80].encode()
    return b""


def _marked(mark: bytes, lines: list[bytes]) -> Iterator[bytes]:
    for line in lines:
        yield mark + line
        if not line.endswith(b"\n"):
            yield b"\n\\ No newline at end of file\n"


def quoted(name: str) -> bytes:
    plain = name.encode(errors="surrogateescape")
    escaped = re.sub(rb'[^ -~]|["\\]', lambda odd: b"\\%03o" % odd[0][0], plain)
    return plain if escaped == plain and b" " not in plain else b'"%s"' % escaped
