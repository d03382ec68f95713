"""The built-in editor's text area."""

from textual.events import Key
from textual.widgets import TextArea

INDENT = 4


class CodeArea(TextArea):
    """Enter keeps the indentation, and Escape is left to the page."""

    def __init__(self) -> None:
        super().__init__(
            soft_wrap=True, tab_behavior="indent", show_line_numbers=True, compact=True, id="code"
        )
        self.cursor_blink, self.indent_width = False, INDENT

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
