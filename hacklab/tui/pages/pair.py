"""Both runs on one instance: counters, verdict and reason, output, and an objective over time."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, VerticalScroll
from textual.widgets import Static

from hacklab.lab.run_facts import facts, readable_output
from hacklab.results.display.plots import Descent
from hacklab.results.run import Run
from hacklab.tui.pages.page import WIDE
from hacklab.tui.text import HEADING, MUTED, lines, plain, toned
from hacklab.tui.widgets.dialogs import Dialog
from hacklab.tui.widgets.plots import Plot
from hacklab.tui.widgets.table import TableView


class PairDialog(Dialog):
    AUTO_FOCUS = "VerticalScroll"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "turn(-1)", priority=True),
        Binding("right", "turn(1)", priority=True),
    ]

    def __init__(
        self, scrambles: Sequence[Sequence[Run]], first: int, descent: Descent | None
    ) -> None:
        super().__init__()
        self._scrambles, self._descent = scrambles, descent
        self._turn = next((n for n, runs in enumerate(scrambles) if runs[0].scramble == first), 0)

    def compose(self) -> ComposeResult:
        self._facts, self._reasons, self._output = (
            TableView("facts", ["solver"]),
            Static(),
            Static(),
        )
        self._plot = Plot("objective", self.tui.looks)
        self._facts.can_focus = self._plot.can_focus = False
        keys = "`←→` other scrambles  " * (len(self._scrambles) > 1) + "`↑↓` scroll  `esc` close"
        with self.frame("", keys) as self._box, VerticalScroll():
            yield self._reasons
            with Container(id="figures"):
                yield from (self._plot, self._facts)
            yield self._output

    def on_mount(self) -> None:
        self.set_class(self.app.size.width >= WIDE and self._descent is not None, "-wide")
        self.action_turn(0)
        self._plot.display = self._descent is not None
        if self._descent:
            self._plot.objective(self._descent)

    def action_turn(self, step: int) -> None:
        self._turn = (self._turn + step) % len(self._scrambles)
        runs = self._scrambles[self._turn]
        place = f"scramble {runs[0].scramble} ({self._turn + 1} of {len(self._scrambles)})"
        self._box.border_title = plain(f"{runs[0].instance} · {place}")
        self._facts.show(facts(runs))
        self._reasons.update(
            lines(
                plain(f"{run.solver}: ", "bold")
                + toned(run.verdict, run.verdict)
                + plain(f", {run.reason}" if run.reason else "")
                for run in runs
            )
        )

        def show(outputs: list[str]) -> None:
            self._output.update(
                lines(
                    plain(f"\nLast output of {run.solver}\n", HEADING)
                    + (
                        plain(readable_output(output))
                        if output.strip()
                        else plain("None is kept.", MUTED)
                    )
                    for run, output in zip(runs, outputs, strict=True)
                )
            )

        self.tui.jobs.quick(lambda: [self.tui.lab.output(run) for run in runs], show)
