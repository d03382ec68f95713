"""Lays out results on standard output. Text goes in as text, so nothing is read as markup."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rich.cells import cell_len
from rich.console import Console, JustifyMethod
from rich.padding import Padding
from rich.table import Table as RichTable
from rich.text import Text

from hacklab.cli.streams import encodable, harmless
from hacklab.results.display.tables import Table

INDENT, GAP = 2, 2
UNBOUNDED = 100_000
TONES = {
    "faster": "green",
    "ahead": "green",
    "verified": "green",
    "slower": "red",
    "behind": "red",
    "wrong": "bold red",
    "disqualified": "bold red",
    "crash": "red",
    "inconclusive": "yellow",
    "unchecked": "yellow",
    "timeout": "yellow",
    "memout": "yellow",
    "unknown": "yellow",
}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Rich would exit with 1, which here means that something is wrong."""
        raise BrokenPipeError


class Printer:
    """A terminal's width is kept to. In a pipe nothing is wrapped, so that grep finds it whole."""

    def __init__(self) -> None:
        self.console = _Console(width=None if sys.stdout.isatty() else UNBOUNDED)

    def line(self, text: str = "", style: str = "", indent: int = INDENT) -> None:
        self.text(_text(text, style), indent)

    def text(self, text: Text, indent: int = INDENT) -> None:
        for line in text.wrap(self.console, max(20, self.console.width - indent)):
            line.rstrip()
            self.console.print(Text(" " * indent if line else "") + line, soft_wrap=True)

    def command(self, lead: str, command: str, note: str = "") -> None:
        """Never wrapped, so that it can be copied. A shell takes the note for a comment."""
        line, comment = _text(f"{' ' * INDENT}{lead}{command}"), _text(f"  # {note}", "dim")
        if note and line.cell_len + comment.cell_len > self.console.width:
            comment = _text(f"\n{' ' * (INDENT + len(lead))}") + comment
        self.console.print(line + comment if note else line, soft_wrap=True)

    @contextmanager
    def held_back(self) -> Iterator[list[str]]:
        """Keep what is printed inside, row by row, so that it can be counted first."""
        rows: list[str] = []
        with self.console.capture() as captured:
            yield rows
        rows += captured.get().splitlines(keepends=True)

    def release(self, rows: Sequence[str]) -> None:
        sys.stdout.writelines(rows)

    def rows_of(self, text: str) -> int:
        """How many rows the terminal takes for a line that it wraps itself."""
        return -(-cell_len(text) // self.console.width)

    def table(self, table: Table) -> None:
        """Figures are never cut: the columns of words fold if there is no room."""
        widths = _narrowed(table, self.console.width)
        laid_out = RichTable(box=None, padding=(0, GAP, 0, 0), pad_edge=False, header_style="bold")
        for title, numeric, width in zip(table.header, table.numeric, widths, strict=True):
            justify: JustifyMethod = "right" if numeric else "left"
            laid_out.add_column(_text(title), justify=justify, width=width, overflow="fold")
        for row in table.rows:
            laid_out.add_row(*(_text(cell.text, TONES.get(cell.tone, "")) for cell in row))
        padded = Padding(laid_out, (0, 0, 0, INDENT), expand=False)
        for segments in self.console.render_lines(padded, pad=False):
            line = Text.assemble(*((each.text, each.style or "") for each in segments))
            line.rstrip()
            self.console.print(line, soft_wrap=True)

    def fits(self, table: Table) -> bool:
        return _span(_widths(table)) <= self.console.width


def columns(table: Table, titles: Sequence[str]) -> Table:
    """The table with only those of these columns that it has."""
    kept = [place for place, title in enumerate(table.header) if title in titles]
    return Table(
        [table.header[at] for at in kept], [[row[at] for at in kept] for row in table.rows]
    )


def _text(text: str, style: str = "") -> Text:
    return Text(encodable(harmless(text)), style)


def _widths(table: Table) -> list[int]:
    return [
        max(cell_len(_text(text).plain) for text in (title, *(row[at].text for row in table.rows)))
        for at, title in enumerate(table.header)
    ]


def _span(widths: Sequence[int]) -> int:
    return INDENT + sum(widths) + GAP * (len(widths) - 1)


def _narrowed(table: Table, room: int) -> list[int]:
    widths = _widths(table)
    least = [
        max([6, *(cell_len(row[at].text) for row in table.rows)]) if numeric else 10
        for at, numeric in enumerate(table.numeric)
    ]
    while _span(widths) > room and (loose := [at for at, n in enumerate(least) if widths[at] > n]):
        widths[max(loose, key=widths.__getitem__)] -= 1
    return widths
