"""All solvers that were benched on a suite, in the order that a rule set gives them."""

from textual.app import ComposeResult
from textual.widgets import Static

from hacklab.lab.overview import Leaderboard, leaderboard, request_of
from hacklab.results import sentences
from hacklab.results.records import Bench
from hacklab.results.tables import summary_table
from hacklab.results.wording import count
from hacklab.tracks.rules.rules import rule_sets
from hacklab.tui.pages.page import NO_RUNS, Page
from hacklab.tui.pages.reporting import write_report
from hacklab.tui.text import DOUBTFUL, MUTED, hint, lines, plain
from hacklab.tui.widgets.dialogs import Choice, Chooser
from hacklab.tui.widgets.table import TableView


class LeaderboardPage(Page):
    def compose(self) -> ComposeResult:
        self._board: Leaderboard | None = None
        self._models: dict[str, Bench] = {}  # Each suite's newest finished bench, if it has one.
        self._suite: str | None = None
        self._rules: str | None = None
        self._table = TableView(
            "ranks", ["solver"], ["conflicts/s", "95% interval", "size", "note"]
        )
        self._notes = Static(classes="notes")
        yield Static("Reading the runs…", classes="empty")
        yield from (self._table.add_class("box"), self._notes)
        self.add_class("-empty")

    def enter(self) -> None:
        self._board = None
        self.tui.jobs.quick(self.lab.benches, self._rank, self.fail)

    def _rank(self, benches: list[Bench]) -> None:
        self._models = {}
        for bench in sorted(benches, key=lambda bench: not bench.finished):
            self._models.setdefault(bench.suite, bench)
        if not benches:
            self.show_empty(NO_RUNS)
            return
        model, rules = self._model, self._rules
        self.tui.jobs.quick(lambda: leaderboard(self.lab, model, rules), self._show, self.fail)

    def benched(self) -> None:
        self.enter()

    def _show(self, board: Leaderboard) -> None:
        self._board, outcome = board, board.outcome
        self.show_empty("")
        self._table.show(summary_table(outcome))
        self._table.border_title = plain(f"{self._model.suite}, ranked by the {board.rules} rules")
        notes = [plain(line, MUTED) for line in sentences.method(outcome)[1:2]]
        notes += [plain(f"! {warning}", DOUBTFUL) for warning in outcome.warnings[:1]]
        if board.missing:
            notes.append(
                hint(f"Not benched on it: {count(len(board.missing), 'hack')}. `a` runs all.")
            )
        self._notes.update(lines(notes))
        if self.display:
            self._table.focus()

    @property
    def _model(self) -> Bench:
        return self._models.get(self._suite or "") or next(iter(self._models.values()))

    def offers(self, action: str) -> bool:
        return bool(self._models if action == "suite" else self._board)

    def on_table_view_chosen(self) -> None:
        self.do_open()

    def do_open(self) -> None:
        table, row, model = self._table.table, self._table.row, self._model
        if table and row is not None:
            name = table.rows[row][table.header.index("solver")].text
            suites = model.settings.get("suites") or [model.suite]
            self.tui.jobs.quick(
                lambda: self.lab.compare(name, against=model.against, suites=suites),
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

        listed = [Choice(name, "", name) for name in self._models]
        self.app.push_screen(Chooser("Suite", listed, chosen))

    async def do_all(self) -> None:
        request = {**request_of(self._model), "solvers": self.lab.hacks.names(), "sweep": {}}
        await self.tui.show("run", request=request)

    def do_report(self) -> None:
        assert self._board
        write_report(self.tui, self._board.outcome)
