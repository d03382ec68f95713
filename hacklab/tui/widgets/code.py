"""The built-in editor's text area."""

from rich.style import Style
from textual.events import Key
from textual.widgets import TextArea
from textual.widgets.text_area import TextAreaTheme

from hacklab.tui.looks import LIGHT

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
    """Enter keeps the indentation, and Escape is left to the page."""

    def __init__(self) -> None:
        super().__init__(
            soft_wrap=True, tab_behavior="indent", show_line_numbers=True, compact=True, id="code"
        )
        self.cursor_blink, self.indent_width = False, INDENT
        self.register_theme(LIGHT_CODE)

    def open(self, path: str, text: str) -> None:
        self.load_text("")
        self.language = "python" if path.endswith(".py") else None
        self.load_text(text)

    def go_to(self, line: int) -> None:
        row = max(0, min(line, self.document.line_count) - 1)
        text = self.document[row]
        self.move_cursor((row, len(text) - len(text.lstrip())), center=True)
        self.call_after_refresh(self.scroll_cursor_visible, center=True)

    async def _on_key(self, event: Key) -> None:
        row, column = min(self.selection)
        before = self.document[row][:column]
        if event.key == "enter":
            indent = before[: len(before) - len(before.lstrip())]
            indent += " " * INDENT * before.rstrip().endswith(":")
            self.replace(f"\n{indent}", *self.selection, maintain_selection_offset=False)
        elif event.key == "backspace" and self.selection.is_empty and set(before) == {" "}:
            self.delete((row, (column - 1) // INDENT * INDENT), (row, column))
        else:
            event.prevent_default(event.key == "escape")
            return
        event.stop()
        event.prevent_default()
