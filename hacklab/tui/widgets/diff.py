"""A highlighted diff: unified where it is narrow, side by side where it is wide."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, zip_longest
from typing import NamedTuple

from textual.content import Content
from textual.geometry import Size
from textual.widget import Widget

from hacklab.tui.text import BAD, GOOD, HEADING, MUTED, lines, plain

SIDE_BY_SIDE = 120
MOST_LINES = 600
_GUTTER = 6
_HUNK = re.compile(r"@@ -(\d+)(?:,\d+)? \+(\d+)")
_MARKS = {"+": (GOOD, "on $success 14%"), "-": (BAD, "on $error 14%"), " ": (MUTED, "")}


class Line(NamedTuple):
    mark: str  # As in the diff; or F for a file's name, and @ for the gap between two hunks.
    old: int
    new: int
    code: Content


class DiffView(Widget):
    """It is drawn for the width that it has at that moment, so no resize can leave it behind."""

    DEFAULT_CLASSES = "code"
    _diff = ""

    def show(self, diff: str) -> None:
        self._diff = diff
        self.refresh(layout=True)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return drawn(self._diff, width).plain.count("\n") + 1

    def render(self) -> Content:
        return drawn(self._diff, self.size.width)


@lru_cache(maxsize=64)
def drawn(diff: str, width: int) -> Content:
    whole = diff.split("\n")
    parts: list[Content] = []
    for mark, run in groupby(_read(whole[:MOST_LINES]), lambda line: line.mark.replace("+", "-")):
        if mark == "F":
            parts += [part for line in run for part in (Content(), line.code.stylize(HEADING))]
        elif mark == "@":
            parts.append(plain("   ⋮", MUTED))
        elif width >= SIDE_BY_SIDE:
            parts += _two_columns(list(run), width)
        else:
            parts += [part for line in run for part in _folded(line, line.mark == "-", width)]
    if whole[MOST_LINES:]:
        parts.append(plain(f"… and {len(whole) - MOST_LINES:,} more lines.", MUTED))
    return lines(parts)


def _read(diff: list[str]) -> Iterator[Line]:
    old = new = 0
    path, in_hunk = "", False
    for text in diff:
        if text.startswith("diff "):
            path, in_hunk = text.rpartition(" b/")[2], False
            yield Line("F", 0, 0, plain(path))
        elif hunk := _HUNK.match(text):
            if in_hunk:
                yield Line("@", 0, 0, Content())
            old, new, in_hunk = int(hunk[1]), int(hunk[2]), True
        elif in_hunk and text[:1] in _MARKS:
            yield Line(text[0], old, new, _coloured(plain(text[1:].rstrip()).plain, path))
            old, new = old + (text[0] != "+"), new + (text[0] != "-")


@lru_cache(maxsize=4096)
def _coloured(code: str, path: str) -> Content:
    from textual.highlight import highlight

    language = "python" if path.endswith(".py") else "cpp"
    return highlight(code, language=language)[: len(code)] if code.strip() else Content()


def _two_columns(run: list[Line], width: int) -> Iterator[Content]:
    half = (width - 1) // 2
    blank = Content(" " * half)
    before, after = ([line for line in run if line.mark != other] for other in "+-")
    for old, new in zip_longest(before, after):
        left, right = _folded(old, True, half), _folded(new, False, half)
        for one, other in zip_longest(left, right, fillvalue=blank):
            yield one + plain("│", MUTED) + other


def _folded(line: Line | None, is_old: bool, width: int) -> Iterator[Content]:
    if line is None:
        return
    colour, background = _MARKS[line.mark]
    gutter, room = f"{line.old if is_old else line.new:>3} {line.mark} ", max(8, width - _GUTTER)
    for part in line.code.wrap(room) if line.code.cell_length > room else [line.code]:
        whole = plain(gutter, colour) + part + " " * (width - len(gutter) - part.cell_length)
        yield whole.stylize_before(background) if background else whole
        gutter = f"  ↪ {line.mark} "
