"""How hacks are shown: all of them as a table, and one of them in full."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.content import Content
from textual.timer import Timer
from textual.widgets import Static

from hacklab.hacks.catalogue import Published, catalogue
from hacklab.hacks.size import SIZE_LIMIT
from hacklab.results.display.numbers import NOTHING, times
from hacklab.tui.text import BAD, GOOD, MUTED, bar, hint, lines, plain, reflowed, toned
from hacklab.tui.widgets.diff import DiffView

if TYPE_CHECKING:
    from hacklab.check.findings import Finding
    from hacklab.lab.overview import HackState
    from hacklab.results.display.tables import Table

_SEVERITIES = {"problem": ("✗", "wrong"), "warning": ("!", "doubtful"), "note": ("·", "")}
SECONDS_BEFORE_DIFF = 0.08  # So that a held arrow key does not draw every diff on its way.


def hack_table(hacks: "Sequence[HackState]", marked: Collection[str]) -> "Table":
    from hacklab.results.display.tables import Cell, Table

    def row(hack: "HackState") -> list[Cell]:
        entry, check = hack.entry, hack.check
        found = hack.comparison and hack.comparison.on_suite
        size, state, result = Cell("broken", 0, "wrong"), Cell(NOTHING), Cell(NOTHING)
        if entry.size is not None:
            over = entry.size >= SIZE_LIMIT
            size = Cell(f"{'! ' * over}{entry.size}", entry.size, "wrong" * over)
        if check:
            state = Cell(check.state, tone="good" if check.ok else "wrong")
        if found:
            words = f"{found.conclusion} {times(found.speedup) if found.speedup else ''}".strip()
            result = Cell("edited since" if hack.edited_since else words, tone=found.conclusion)
        elif speedup := _published(hack).speedup:
            result = Cell(f"published {times(speedup)}", tone="muted")
        return [
            Cell("● " * (entry.name in marked) + entry.name, tone="" if entry.shipped else "own"),
            size,
            state,
            result._replace(tone="muted") if hack.edited_since else result,
            Cell(entry.header.title),
        ]

    table = Table(["hack", "size", "check", "speed-up", "title"], [row(hack) for hack in hacks])
    return table if any(hack.check for hack in hacks) else _without(table, "check")


def _without(table: "Table", title: str) -> "Table":
    at = table.header.index(title)
    header, rows = [*table.header[:at], *table.header[at + 1 :]], table.rows
    return replace(table, header=header, rows=[[*row[:at], *row[at + 1 :]] for row in rows])


def group_of(hack: "HackState") -> str:
    return _published(hack).area


def in_groups(hacks: "Sequence[HackState]") -> "list[HackState]":
    """The lab's own, then the shipped ones in the catalogue's order."""
    places = {name: place for place, name in enumerate(catalogue())}
    shipped = [hack for hack in hacks if hack.entry.shipped]
    shipped.sort(key=lambda hack: places.get(hack.entry.name, len(places)))
    return [*(hack for hack in hacks if not hack.entry.shipped), *shipped]


def _published(hack: "HackState") -> Published:
    if not hack.entry.shipped:
        return Published("your own", None)
    return catalogue().get(hack.entry.name, Published("other", None))


def size_meter(size: int) -> Content:
    style = BAD if size >= SIZE_LIMIT else GOOD
    figures = f" {size} / {SIZE_LIMIT}{' too large' * (size >= SIZE_LIMIT)}"
    return plain("size ", MUTED) + bar(size / SIZE_LIMIT, 10, style) + figures


def finding_text(finding: "Finding") -> Content:
    mark, tone = _SEVERITIES[finding.severity]
    return toned(f"{mark} {finding}", tone)


class HackDetail(VerticalScroll):
    DEFAULT_CLASSES = "box"

    def compose(self) -> ComposeResult:
        self._hack: HackState | None = None
        self._timer: Timer | None = None
        self._about, self._diff = Static(), DiffView()
        yield from (self._about, self._diff)

    def show(self, hack: "HackState | None") -> None:
        if hack == self._hack:
            return
        self._hack = hack
        self.border_title = plain(hack.entry.name if hack else "")
        size = hack.entry.size if hack else None
        self.border_subtitle = "" if size is None else size_meter(size)
        self._about.update(lines(_about(hack)) if hack else "")
        self._diff.show("")
        self.scroll_home(animate=False)
        if self._timer:
            self._timer.stop()
        if hack:
            self._timer = self.set_timer(SECONDS_BEFORE_DIFF, lambda: self._diff.show(hack.diff))


def _about(hack: "HackState") -> Iterator[Content]:
    from hacklab.results.display.sentences import headline

    header = hack.entry.header
    author = plain(f"  by {header.author}" if header.author else "", MUTED)
    yield plain(header.title, "bold") + author if header.title else hint("No title: `a` adds one.")
    if hack.entry.problem:
        yield plain(f"✗ {hack.entry.problem}", BAD)
    if hack.comparison:
        then = plain(" It has been edited since." * hack.edited_since, MUTED)
        yield toned(headline(hack.comparison), hack.comparison.on_suite.conclusion) + then
    if speedup := _published(hack).speedup:
        published = f"Published speed-up on the suite quick: {times(speedup)}. Luck plays a part."
        yield plain(published, MUTED)
    if hack.check:
        yield toned(hack.check.summary, "good" if hack.check.ok else "wrong")
        yield from map(finding_text, hack.check.findings)
    if header.idea:
        yield plain(f"\n{reflowed(header.idea)}")
    if header.reference:
        yield plain(f"\nSee: {reflowed(header.reference)}", MUTED)
    if header.options:
        yield plain("\nOptions: " + ", ".join(f"{k}={v}" for k, v in header.options.items()))
    elif hack.entry.size == 0:
        yield hint("\nIt changes nothing yet. Press `e` to edit it.")
