"""All solvers that were benched on a suite, in the order that a rule set gives them."""

from textual.app import ComposeResult
from textual.widgets import Static

from hacklab.lab.leaderboard import Leaderboard
from hacklab.lab.overview import request_of
from hacklab.results.display.method import ranked_by
from hacklab.results.display.numbers import count
from hacklab.results.display.tables import summary_table
from hacklab.tracks.rules.rules import rule_sets
from hacklab.tui.pages.page import NO_RUNS, Page
from hacklab.tui.pages.reporting import write_report
from hacklab.tui.text import DOUBTFUL, MUTED, hint, lines, plain
from hacklab.tui.widgets.dialogs import Choice, Chooser
from hacklab.tui.widgets.table import TableView


class LeaderboardPage(Page):
    def compose(self) -> ComposeResult:
        self._board: Leaderboard | None = None
        self._suite: str | None = None
        self._rules: str | None = None
        self._table = TableView(
            "ranks",
            ["solver"],
            ["conflicts/s", "on other families", "95% interval", "size", "note", "unchecked"],
        )
        self._notes = Static(classes="notes")
        yield Static("Reading the runs…", classes="empty")
        yield from (self._table.add_class("box"), self._notes)
        self.add_class("-empty")

    def enter(self) -> None:
        lab, suite, rules = self.lab, self._suite, self._rules
        self.tui.jobs.quick(
            lambda: lab.leaderboard(suite, rules=rules) if lab.benches() else None,
            self._show,
            self.fail,
        )

    def _show(self, board: Leaderboard | None) -> None:
        self._board = board
        self.show_empty("" if board else NO_RUNS)
        if board is None:
            return
        outcome = board.outcome
        self._table.show(summary_table(outcome))
        self._table.border_title = plain(f"{board.bench.suite}, ranked by the {board.rules} rules")
        notes = [plain(ranked_by(outcome.bench.ranking), MUTED)]
        notes += [plain(f"! {warning}", DOUBTFUL) for warning in outcome.warnings[:1]]
        if board.missing:
            notes.append(
                hint(f"Not benched on it: {count(len(board.missing), 'hack')}. `a` runs all.")
            )
        self._notes.update(lines(notes))
        if self.display:
            self._table.focus()

    def offers(self, action: str) -> bool:
        return self._board is not None

    def on_table_view_chosen(self) -> None:
        self.do_open()

    def do_open(self) -> None:
        table, row, board = self._table.table, self._table.row, self._board
        if board and table and row is not None:
            name = table.rows[row][table.header.index("solver")].text
            self.tui.jobs.quick(
                lambda: self.lab.leaderboard(board.bench.suite, solvers=[name]).outcome,
                self.tui.compare,
            )

    def do_rules(self) -> None:
        def chosen(name: str) -> None:
            self._rules = name
            self.enter()

        listed = [
            Choice(name, f"ranks by {rules.ranking}", name) for name, rules in rule_sets().items()
        ]
        self.app.push_screen(Chooser("Rank by the rules", listed, chosen))

    def do_suite(self) -> None:
        def chosen(name: str) -> None:
            self._suite = name
            self.enter()

        assert self._board
        listed = [Choice(name, "", name) for name in self._board.suites]
        self.app.push_screen(Chooser("Suite", listed, chosen))

    async def do_all(self) -> None:
        assert self._board
        request = {**request_of(self._board.bench), "solvers": self.lab.hacks.names(), "sweep": {}}
        await self.tui.show("run", request=request)

    def do_report(self) -> None:
        assert self._board
        write_report(self.tui, self._board.outcome)
