"""A trace's plots, as many side by side as fit."""

from textual.content import Content
from textual.geometry import Size
from textual.widget import Widget

from hacklab.insight.trace import text_plots
from hacklab.insight.trace.tracing import Trace
from hacklab.tui.text import MUTED, lines, plain

TALL_PLOTS_FROM = 36  # Rows of the terminal.
STYLES = {"hack": "bold $text-primary", "base": "$text-accent", "axis": MUTED, "title": "bold"}


class TracePlots(Widget):
    _trace: Trace | None = None

    def show(self, trace: Trace | None) -> None:
        self._trace = trace
        self.refresh(layout=True)

    @property
    def legend(self) -> Content:
        return _styled(text_plots.legend(self._trace) if self._trace else [])

    def _rows(self, width: int) -> list[text_plots.Row]:
        height = 9 if self.app.size.height >= TALL_PLOTS_FROM else 5
        return text_plots.plots(self._trace, width, height) if self._trace else []

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._rows(width))

    def render(self) -> Content:
        return lines(map(_styled, self._rows(self.size.width)))


def _styled(row: text_plots.Row) -> Content:
    return Content("").join(plain(text, STYLES[role]) for text, role in row)
