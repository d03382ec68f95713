"""A table that draws only the rows in view, and gives up detail before it cuts a figure."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING, ClassVar

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from textual.binding import Binding, BindingType
from textual.events import Click
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from hacklab.results.display.numbers import one_line
from hacklab.tui.text import TONES

if TYPE_CHECKING:
    from hacklab.results.display.tables import Table

GAP, NARROWEST, FAR = 2, 18, 10**9


class TableView(ScrollView, can_focus=True):
    """Rows are known by their number in the table, however they are sorted or filtered.

    Where room is short, the `elastic` columns shrink, and then the `optional` ones go in turn.
    """

    COMPONENT_CLASSES: ClassVar[set[str]] = {
        f"table--{part}" for part in ("header", "cursor", *TONES.values())
    }
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "move(-1)"),
        Binding("down,j", "move(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("home,g", f"move(-{FAR})"),
        Binding("end,G", f"move({FAR})"),
        Binding("enter", "choose"),
    ]

    class Moved(Message): ...

    @dataclass
    class Chosen(Message):
        view: "TableView"

    def __init__(
        self, id: str, elastic: Collection[str] = (), optional: Sequence[str] = (), empty: str = ""
    ) -> None:
        super().__init__(id=id)
        self._elastic, self.optional = elastic, optional
        self._empty = empty
        self.table: Table | None = None
        self.order: list[int] = []
        self._place, self._filter = 0, ""
        self._sorted_by, self._falling = "", False
        self._natural: list[int] = []
        self._numeric: list[bool] = []
        self._widths: dict[int, int] = {}
        self.groups: Mapping[int, str] = {}
        """For each row, the heading that it stands under while the table is not sorted."""
        self._lines: Sequence[int | str] = []  # Each is a place in `order`, or a heading.

    @property
    def row(self) -> int | None:
        return self.order[self._place] if self.order else None

    def show(self, table: "Table", row: int | None = None) -> None:
        self.table, self._numeric = table, table.numeric
        self._natural = [
            max([cell_len(name) + 1, *map(cell_len, {cells[column].text for cells in table.rows})])
            for column, name in enumerate(table.header)
        ]
        self._arrange(self.row if row is None else row)

    def filter(self, text: str) -> None:
        self._filter = text.casefold()
        self._arrange(None if text else self.row)

    def sort_by_next(self) -> None:
        if self.table:
            names = ["", *(self.table.header[column] for column in self._widths), ""]
            now = names.index(self._sorted_by) if self._sorted_by in names else 0
            self._sorted_by, self._falling = names[now + 1], False
            self._arrange(None)

    def reverse(self) -> None:
        self._falling = not self._falling
        self._arrange(None)

    def _arrange(self, row: int | None) -> None:
        if self.table is None:
            return
        rows, self.order = self.table.rows, list(range(len(self.table.rows)))
        if words := self._filter.split():
            texts = (" ".join([cell.text for cell in cells]).casefold() for cells in rows)
            self.order = [n for n, text in enumerate(texts) if all(w in text for w in words)]
        if self._sorted_by and self._sorted_by in self.table.header:
            cells = [each[self.table.header.index(self._sorted_by)] for each in rows]
            self.order.sort(key=lambda n: (cells[n].value is None, cells[n].value, cells[n].text))
        if self._falling:
            self.order.reverse()
        self._lines = self._with_headings()
        self.on_resize()
        self._go_to(self.order.index(row) if row is not None and row in self.order else 0)

    def _with_headings(self) -> Sequence[int | str]:
        places = range(len(self.order))
        if not self.groups or self._sorted_by or self._falling:
            return places
        lines: list[int | str] = []
        for heading, own in groupby(places, lambda place: self.groups[self.order[place]]):
            lines += [heading, *own]
        return lines

    def on_show(self) -> None:
        self.on_resize()

    def on_resize(self) -> None:
        if self.table is None:
            return
        header, widths = self.table.header, dict(enumerate(self._natural))
        room = self.scrollable_content_region.width - 1
        least = {
            c: min(w, NARROWEST) if header[c] in self._elastic else w for c, w in widths.items()
        }
        for name in self.optional:
            if name in header and sum(least[column] + GAP for column in widths) - GAP > room:
                del widths[header.index(name)]
        for _ in range(sum(width + GAP for width in widths.values()) - GAP - room):
            column = max(widths, key=lambda column: widths[column] - least[column])
            widths[column] = max(least[column], widths[column] - 1)
        self._widths = widths
        self.virtual_size = Size(1 + sum(widths.values()) + GAP * (len(widths) - 1), self._height)
        self.call_after_refresh(self._reveal)

    @property
    def _height(self) -> int:
        return 1 + max(1, len(self._lines))

    def _go_to(self, place: int) -> None:
        self._place = max(0, min(place, len(self.order) - 1))
        self._reveal()
        self.post_message(self.Moved())

    def _reveal(self) -> None:
        in_view = max(1, self.scrollable_content_region.height - 1)
        line = self._lines.index(self._place) if self.order else 0
        heading = line > 0 and isinstance(self._lines[line - 1], str)
        top = max(min(self.scroll_offset.y, line - heading), line - in_view + 1)
        self.scroll_to(y=top, animate=False, immediate=True)
        self.refresh()

    def action_move(self, step: int) -> None:
        self._go_to(self._place + step)

    def action_page(self, step: int) -> None:
        self.action_move(step * max(1, self.size.height - 2))

    def action_choose(self) -> None:
        if self.order:
            self.post_message(self.Chosen(self))

    def on_click(self, event: Click) -> None:
        if (name := event.style.meta.get("column")) is not None:
            self._sorted_by, self._falling = name, name == self._sorted_by and not self._falling
            self._arrange(None)
        elif (place := event.style.meta.get("place")) is not None:
            self._go_to(place)
            if event.chain == 2:
                self.action_choose()

    def render_line(self, y: int) -> Strip:
        line, segments = self.scroll_offset.y + y - 1, []
        place = self._lines[line] if 0 <= line < len(self._lines) else None
        style = self.rich_style
        if self.table and y == 0:
            style += self.get_component_rich_style("table--header", partial=True)
            segments = [Segment(" ", style)]
            for column in self._widths:
                name = self.table.header[column]
                arrow = "▲▼"[self._falling] * (name == self._sorted_by != "")
                sorting = style + style.from_meta({"column": name})
                segments.append(Segment(self._fitted(name + arrow, column), sorting))
        elif isinstance(place, str):
            muted = self.get_component_rich_style("table--muted").color
            segments = [
                Segment(
                    f" ── {place} ".ljust(self.size.width, "─"), style + style.from_color(muted)
                )
            ]
        elif self.table and place is not None:
            here = place == self._place and self.can_focus
            style = self.get_component_rich_style("table--cursor") if here else style
            style += style.from_meta({"place": place})
            segments = [Segment("▌" if here else " ", style)]
            for column in self._widths:
                cell, own = self.table.rows[self.order[place]][column], style
                if tone := TONES.get(cell.tone):
                    colour = self.get_component_rich_style(f"table--{tone}").color
                    own += style.from_color(colour)
                segments.append(Segment(self._fitted(cell.text, column), own))
        elif not self.order and y == 1:
            why = "Nothing matches. Escape clears the filter." if self._filter else self._empty
            segments = [Segment(f" {why}", style)]
        left = self.scroll_offset.x
        return Strip(segments).crop_extend(left, left + self.size.width, style)

    def _fitted(self, text: str, column: int) -> str:
        text, width = one_line(text), self._widths[column]
        if (spare := width - cell_len(text)) < 0:
            text, spare = set_cell_size(text, width - 1) + "…", 0
        return (" " * spare + text if self._numeric[column] else text + " " * spare) + " " * GAP
