"""The built-in editor's text area."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.segment import Segment
from rich.style import Style
from textual.events import Key
from textual.message import Message
from textual.strip import Strip
from textual.widgets import TextArea
from textual.widgets.text_area import TextAreaTheme

from hacklab.code_help.imports import import_edit
from hacklab.code_help.marks import Gutter
from hacklab.code_help.names import Name
from hacklab.tui.looks import LIGHT
from hacklab.tui.widgets.completion import Menu, word_start

CHANGE_SIGNS = {"added": "+", "changed": "~", "removed": "_"}
INDENT = 4
_ON_LIGHT = {
    "keyword keyword.function keyword.return keyword.operator": LIGHT.primary,
    "conditional repeat exception include": LIGHT.primary,
    "string string.documentation": LIGHT.success,
    "number float boolean constant.builtin": LIGHT.accent,
    "type type.builtin type.class class": LIGHT.secondary,
    "function function.call method method.call": "#7a3fc4",
    "comment": "#667085",
}
# Textual's own light theme is orange on grey. What this one leaves out comes from the CSS.
LIGHT_CODE = TextAreaTheme(
    LIGHT.name,
    syntax_styles={
        name: Style(color=colour) for names, colour in _ON_LIGHT.items() for name in names.split()
    },
)


class CodeArea(TextArea):
    """Enter keeps the indentation, and Escape is left to the page.

    The margin's signs and the menu of names are drawn over the text's own rows, so that typing
    never needs a new layout.
    """

    COMPONENT_CLASSES: ClassVar[set[str]] = {
        f"code--{part}" for part in ("change", "mistake", "slow", "menu", "chosen")
    }

    @dataclass
    class NamesWanted(Message):
        menu: Menu

    class MenuChanged(Message): ...

    def __init__(self) -> None:
        super().__init__(
            soft_wrap=True, tab_behavior="indent", show_line_numbers=True, compact=True, id="code"
        )
        self.cursor_blink, self.indent_width = False, INDENT
        self.register_theme(LIGHT_CODE)
        self.marks, self._path = Gutter(), ""
        self.menu: Menu | None = None
        self._menu_rows: list[Strip] = []

    def open(self, path: str, text: str) -> None:
        self._path, self.marks = path, Gutter()
        self.close_menu()
        self.load_text("")
        self.language = "python" if path.endswith(".py") else None
        self.load_text(text)

    def go_to(self, line: int) -> None:
        row = max(0, min(line, self.document.line_count) - 1)
        text = self.document[row]
        self.move_cursor((row, len(text) - len(text.lstrip())), center=True)
        self.call_after_refresh(self.scroll_cursor_visible, center=True)

    def show_marks(self, marks: Gutter) -> None:
        if marks != self.marks:
            self.marks = marks
            self.refresh()

    def add_import(self, name: Name) -> None:
        if name.module and (edit := import_edit("\n".join(self.document.lines), name)):
            self.replace(edit.lines, (edit.start, 0), (edit.end, 0))

    def open_menu(self, asked: bool = False) -> None:
        """For the name before the cursor. Its names are asked for once, and then narrowed."""
        row, column = self.cursor_location
        start = word_start(self.document[row][:column], asked)
        if start is None:
            return self.close_menu()
        if self.menu is None or self.menu.start != (row, start):
            self.menu = Menu((row, start))
            self.post_message(self.NamesWanted(self.menu))
        self.menu.narrow(self.document[row][start:column])
        return self._redraw_menu()

    def fill_menu(self, menu: Menu, names: Sequence[Name]) -> None:
        if menu is self.menu:
            menu.names = names
            menu.narrow(menu.word)
            self._redraw_menu()

    def close_menu(self) -> None:
        if self.menu:
            self.menu = None
            self._redraw_menu()

    def _redraw_menu(self) -> None:
        before, self._menu_rows = self._menu_rows, []
        if self.menu and self.menu.fitting:
            styles = map(self.get_component_rich_style, ("code--menu", "code--chosen"))
            self._menu_rows = self.menu.rows(self.size.width - self.gutter_width, *styles)
        if before or self._menu_rows:
            self.refresh()
            self.post_message(self.MenuChanged())

    def on_blur(self) -> None:
        self.close_menu()

    def on_mouse_down(self) -> None:
        self.close_menu()

    def on_paste(self) -> None:
        self.close_menu()

    async def _on_key(self, event: Key) -> None:
        event.prevent_default()
        if self.read_only:
            return
        if self._in_menu(event.key) or self._indents(event.key) or await self._acts(event.key):
            event.stop()
        elif event.key != "escape":
            await super()._on_key(event)
        if event.is_printable or (event.key == "backspace" and self.menu):
            self.open_menu()
        elif event.key not in ("up", "down") or not self._menu_rows:
            self.close_menu()

    def _in_menu(self, key: str) -> bool:
        menu, name = self.menu, self.menu and self.menu.chosen
        if not (menu and name):
            return False
        if key in ("up", "down"):
            menu.move(1 if key == "down" else -1)
            self._redraw_menu()
        elif key == "tab" or (key == "enter" and name.name != menu.word):
            self.replace(
                name.name, menu.start, self.cursor_location, maintain_selection_offset=False
            )
            self.add_import(name)
        else:
            return key == "escape"
        return True

    async def _acts(self, key: str) -> bool:
        """Textual would run a key's binding later, maybe after the letters that followed it."""
        bound = self._bindings.key_to_bindings.get(key)
        return bool(bound and await self.app.run_action(bound[0].action, self))

    def _indents(self, key: str) -> bool:
        row, column = min(self.selection)
        before = self.document[row][:column]
        if key == "enter":
            indent = before[: len(before) - len(before.lstrip())]
            indent += " " * INDENT * before.rstrip().endswith(":")
            self.replace(f"\n{indent}", *self.selection, maintain_selection_offset=False)
        elif key == "backspace" and self.selection.is_empty and set(before) == {" "}:
            self.delete((row, (column - 1) // INDENT * INDENT), (row, column))
        else:
            return False
        return True

    @property
    def gutter_width(self) -> int:
        return super().gutter_width + 1  # For the sign of a mistake or a slow line.

    def render_line(self, y: int) -> Strip:
        strip, lines = super().render_line(y), self.wrapped_document._offset_to_line_info
        if (offset := y + self.scroll_offset.y) < len(lines) and lines[offset][1] == 0:
            strip = self._with_signs(strip, lines[offset][0] + 1)
        if self.menu and self._menu_rows:
            x, word = self.wrapped_document.location_to_offset(self.menu.start)
            below = word + len(self._menu_rows) < self.scroll_offset.y + self.size.height
            row = offset - (word + 1 if below else word - len(self._menu_rows))
            if 0 <= row < len(self._menu_rows):
                part = self._menu_rows[row]
                x = min(x + self.gutter_width - 1, strip.cell_length - part.cell_length)
                strip = _laid_over(strip, part, max(0, x))
        return strip

    def _with_signs(self, strip: Strip, line: int) -> Strip:
        def sign(text: str, part: str) -> Strip:
            return Strip([Segment(text, self.get_component_rich_style(f"code--{part}"))])

        if change := self.marks.changes.get(line):
            strip = _laid_over(strip, sign(CHANGE_SIGNS[change], "change"), self.gutter_width - 2)
        if remark := next(
            (one for one in self.marks.remarks if one[:2] == (self._path, line)), None
        ):
            strip = _laid_over(
                strip, sign("✗", "mistake") if remark.is_mistake else sign("!", "slow"), 0
            )
        return strip


def _laid_over(strip: Strip, part: Strip, x: int) -> Strip:
    return Strip.join([strip.crop(0, x), part, strip.crop(x + part.cell_length)])
