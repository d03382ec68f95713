"""Earlier benches, newest first."""

from datetime import datetime

from textual.app import ComposeResult
from textual.widgets import Static

from hacklab.lab.overview import request_of
from hacklab.results.display.numbers import listing
from hacklab.results.display.tables import Cell, Table
from hacklab.results.records import Bench
from hacklab.tui.pages.page import NO_RUNS, Page
from hacklab.tui.text import MUTED, plain
from hacklab.tui.widgets.table import TableView


class BenchesPage(Page):
    def compose(self) -> ComposeResult:
        self._benches: list[Bench] = []
        self._table = TableView("bench-list", ["solvers", "suite", "against"], ["against"])
        self._table.border_title = "Earlier benches"
        self._command = Static(classes="notes")
        yield Static("Reading the benches…", classes="empty")
        yield from (self._table.add_class("box"), self._command)
        self.add_class("-empty")

    def enter(self) -> None:
        self.tui.jobs.quick(self.lab.benches, self._show, self.fail)

    def _show(self, benches: list[Bench]) -> None:
        row = None if len(benches) == len(self._benches) else 0
        self._benches = benches
        header = ["bench", "started", "solvers", "against", "suite", "state"]
        self._table.show(Table(header, [_row(bench) for bench in benches]), row)
        self.show_empty("" if benches else NO_RUNS)
        if self.display and benches:
            self._table.focus()

    @property
    def _bench(self) -> Bench:
        return self._benches[self._table.row or 0]

    def on_table_view_moved(self) -> None:
        if self._benches:
            self._command.update(plain("$ ", MUTED) + plain(self._bench.command, "$text-secondary"))
            self.tui.redraw_bars()

    def on_table_view_chosen(self) -> None:
        self.do_open()

    def offers(self, action: str) -> bool:
        return bool(self._benches) and not (action == "resume" and self._bench.finished)

    def do_open(self) -> None:
        bench = self._bench
        self.tui.jobs.quick(lambda: self.lab.outcome(bench.id), self.tui.compare)

    async def do_resume(self) -> None:
        await self.tui.show("run", request={**self._bench.settings, "fresh": False}, start=True)

    async def do_again(self) -> None:
        await self.tui.show("run", request=request_of(self._bench))

    def do_copy(self) -> None:
        self.tui.copy(self._bench.command)


def _row(bench: Bench) -> list[Cell]:
    names = [solver.name for solver in bench.solvers if solver.name != bench.against]
    return [
        Cell(str(bench.id), bench.id),
        Cell(f"{datetime.fromtimestamp(bench.started):%Y-%m-%d %H:%M}"),
        Cell(listing(names or [bench.against])),
        Cell(bench.against),
        Cell(bench.suite),
        Cell("finished") if bench.finished else Cell("unfinished", tone="doubtful"),
    ]
