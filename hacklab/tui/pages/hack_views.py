"""How hacks are shown: all of them as a table, and one of them in full."""

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.content import Content
from textual.timer import Timer
from textual.widgets import Static

from hacklab.results.wording import NOTHING, times
from hacklab.solvers.size import SIZE_LIMIT
from hacklab.tui.text import BAD, GOOD, MUTED, bar, hint, lines, plain, reflowed, toned
from hacklab.tui.widgets.diff import drawn

if TYPE_CHECKING:
    from hacklab.lab.check.findings import Finding
    from hacklab.lab.overview import HackState
    from hacklab.results.tables import Table

_SEVERITIES = {"problem": ("✗", "wrong"), "warning": ("!", "doubtful"), "note": ("·", "")}
SECONDS_BEFORE_DIFF = 0.08  # So that a held arrow key does not draw every diff on its way.


def hack_table(hacks: "Sequence[HackState]", marked: Collection[str]) -> "Table":
    from hacklab.results.tables import Cell, Table

    def row(hack: "HackState") -> list[Cell]:
        entry, check, found = hack.entry, hack.check, hack.comparison
        size, state, result = Cell("broken", 0, "wrong"), Cell(NOTHING), Cell(NOTHING)
        if entry.size is not None:
            over = entry.size >= SIZE_LIMIT
            size = Cell(f"{'! ' * over}{entry.size}", entry.size, "wrong" * over)
        if check:
            state = Cell(check.state, tone="good" if check.ok else "wrong")
        if found:
            words = f"{found.conclusion} {times(found.speedup) if found.speedup else ''}".strip()
            result = Cell("edited since" if hack.edited_since else words, tone=found.conclusion)
        return [
            Cell("● " * (entry.name in marked) + entry.name, tone="" if entry.shipped else "own"),
            Cell("shipped", tone="muted") if entry.shipped else Cell("yours"),
            size,
            state,
            result._replace(tone="muted") if hack.edited_since else result,
            Cell(entry.header.title),
        ]

    header = ["hack", "from", f"size/{SIZE_LIMIT}", "check", "last bench", "title"]
    return Table(header, [row(hack) for hack in hacks])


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
        self._about, self._diff = Static(), Static(classes="code")
        yield from (self._about, self._diff)

    def show(self, hack: "HackState | None") -> None:
        if hack == self._hack:
            return
        self._hack = hack
        self.border_title = plain(hack.entry.name if hack else "")
        size = hack.entry.size if hack else None
        self.border_subtitle = "" if size is None else size_meter(size)
        self._about.update(lines(_about(hack)) if hack else "")
        self._diff.update("")
        self.scroll_home(animate=False)
        if self._timer:
            self._timer.stop()
        self._timer = self.set_timer(SECONDS_BEFORE_DIFF, self.on_resize)

    def on_resize(self) -> None:
        if self._hack and (width := self.scrollable_content_region.width):
            self._diff.update(drawn(self._hack.diff, width))


def _about(hack: "HackState") -> Iterator[Content]:
    from hacklab.results.sentences import headline

    header = hack.entry.header
    author = plain(f"  by {header.author}" if header.author else "", MUTED)
    yield plain(header.title, "bold") + author if header.title else hint("No title: `a` adds one.")
    if hack.entry.problem:
        yield plain(f"✗ {hack.entry.problem}", BAD)
    if hack.comparison:
        then = plain(" It has been edited since." * hack.edited_since, MUTED)
        yield toned(headline(hack.comparison), hack.comparison.conclusion) + then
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
