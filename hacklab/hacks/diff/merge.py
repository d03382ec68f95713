"""Three-way merge of trees.

Unlike git's, it joins what hacks typically both do: add lines at one spot, change neighbouring
lines, add names to one import.
"""

import re
from dataclasses import dataclass

from hacklab.hacks.diff.import_lines import merge_imports, names_used, split_imports
from hacklab.hacks.diff.writer import compare_lines
from hacklab.hacks.tree import Tree, changed_paths, lines_of

Lines = list[bytes]

_MARKER = re.compile(rb"^(<{7}|\|{7}|>{7}) ", re.MULTILINE)


@dataclass(frozen=True)
class Conflict:
    path: str
    line: int
    """In the original file."""
    marked: bytes
    """The original and both changes, between conflict markers."""
    theirs: bytes
    """The second of those changes alone."""


@dataclass(frozen=True)
class Merged:
    tree: Tree
    """With markers where there are conflicts."""
    conflicts: tuple[Conflict, ...]


@dataclass(frozen=True)
class _Edit:
    start: int
    end: int
    lines: Lines
    side: int


def merge(original: Tree, ours: Tree, theirs: Tree, labels: tuple[str, str]) -> Merged:
    tree = dict(ours)
    conflicts: list[Conflict] = []
    for path in changed_paths(original, theirs):
        old, our, their = original.get(path), ours.get(path), theirs.get(path)
        if our in (old, their):
            tree.pop(path, None)
            tree.update({} if their is None else {path: their})
        elif old is None or our is None or their is None:
            whole = (lines_of(data or b"") for data in (old, our, their))
            tree[path] = _marked(*whole, labels=labels)
            conflicts.append(Conflict(path, 1, tree[path], their or b""))
        else:
            tree[path] = _merge_file(path, old, our, their, labels, conflicts)
    return Merged(tree, tuple(conflicts))


def first_marker(data: bytes) -> int | None:
    """The line of the first conflict marker that is left in a file."""
    found = _MARKER.search(data)
    return data.count(b"\n", 0, found.start()) + 1 if found else None


def _merge_file(
    path: str,
    original: bytes,
    ours: bytes,
    theirs: bytes,
    labels: tuple[str, str],
    conflicts: list[Conflict],
) -> bytes:
    old = lines_of(original)
    edits = _edits(old, lines_of(ours), 0) + _edits(old, lines_of(theirs), 1)
    used = {name for edit in edits for name in names_used(edit.lines)}
    result: Lines = []
    done = 0
    for group in _overlapping(edits):
        start, end = group[0].start, max(edit.end for edit in group)
        our, their = (_applied(old, start, end, group, side) for side in (0, 1))
        joined = _join(old[start:end], our, their, used)
        if joined is None:
            joined = [_marked(old[start:end], our, their, labels=labels)]
            conflicts.append(Conflict(path, start + 1, joined[0], b"".join(their)))
        result += old[done:start] + joined
        done = end
    *whole, last = result + old[done:] or [b""]
    return b"".join(map(_ended, whole)) + last


def _edits(old: Lines, new: Lines, side: int) -> list[_Edit]:
    return [
        _Edit(start, end, new[new_start:new_end], side)
        for kind, start, end, new_start, new_end in compare_lines(old, new).get_opcodes()
        if kind != "equal"
    ]


def _overlapping(edits: list[_Edit]) -> list[list[_Edit]]:
    """Edits in groups that change a line in common, or add lines at the same spot."""
    groups: list[list[_Edit]] = []
    end = -1
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        if edit.start < end or edit.end == end:
            groups[-1].append(edit)
        else:
            groups.append([edit])
        end = max(end, edit.end)
    return [part for group in groups for part in _apart_from_trailing(group)]


def _apart_from_trailing(group: list[_Edit]) -> list[list[_Edit]]:
    """Lines added right after a changed stretch are no part of it."""
    end = max(edit.end for edit in group)
    changing = [edit for edit in group if edit.start < end]
    return [part for part in (changing, group[len(changing) :]) if part]


def _applied(old: Lines, start: int, end: int, edits: list[_Edit], side: int) -> Lines:
    result: Lines = []
    for edit in edits:
        if edit.side == side:
            result += old[start : edit.start] + edit.lines
            start = edit.end
    return result + old[start:end]


def _join(old: Lines, ours: Lines, theirs: Lines, used: set[bytes]) -> Lines | None:
    """Both changes to one stretch, or None if they cannot both be had."""
    if ours in (old, theirs):
        return theirs
    if theirs == old:
        return ours
    if not old:
        return _both_added(ours, theirs)
    (before, old), (our, ours), (their, theirs) = map(split_imports, (old, ours, theirs))
    rest = _join(old, ours, theirs, used) if before else None
    return None if rest is None else merge_imports(before, our, their, used) + rest


def _both_added(ours: Lines, theirs: Lines) -> Lines:
    shorter, longer = sorted((ours, theirs), key=len)
    if _same_start_or_end(shorter, longer):
        return longer
    # The deeper lines go on with the block above, so nothing may come between them and it.
    return theirs + ours if _depth(theirs) > _depth(ours) else ours + theirs


def _same_start_or_end(shorter: Lines, longer: Lines) -> bool:
    """Whether `longer` holds all of `shorter`, as when one hack was made from the other."""
    return shorter in (longer[: len(shorter)], longer[-len(shorter) :])


def _depth(lines: Lines) -> int:
    return next((len(line) - len(line.lstrip()) for line in lines if line.strip()), 0)


def _marked(*versions: Lines, labels: tuple[str, str]) -> bytes:
    old, ours, theirs = (b"".join(map(_ended, lines)) for lines in versions)
    first, second = (label.encode(errors="replace") for label in labels)
    layout = b"<<<<<<< %s\n%s||||||| base\n%s=======\n%s>>>>>>> %s\n"
    return layout % (first, ours, old, theirs, second)


def _ended(line: bytes) -> bytes:
    return line if line.endswith(b"\n") else line + b"\n"
