"""Solvers side by side. With room, every view is on the screen at once; else one at a time."""

import shlex
from collections.abc import Iterator, Sequence
from functools import partial

from textual.app import ComposeResult
from textual.containers import Container, Vertical, VerticalScroll
from textual.content import Content
from textual.events import DescendantFocus
from textual.widgets import Input, Static

from hacklab.lab import pairs
from hacklab.lab.advice import NextStep
from hacklab.lab.choices import subject_of
from hacklab.lab.overview import request_of
from hacklab.results.analysis.comparison import Comparison
from hacklab.results.display import core_use, plots, sentences
from hacklab.results.display.family_table import BARS, INTERVAL, MARK_MEANS, family_table, has_mark
from hacklab.results.display.method import method
from hacklab.results.display.students import with_short_names
from hacklab.results.display.tables import category_table, summary_table
from hacklab.results.outcome import Outcome
from hacklab.tui.pages.page import NO_RUNS, Page
from hacklab.tui.pages.pair import PairDialog
from hacklab.tui.pages.progress import SUMMARY_OPTIONAL
from hacklab.tui.pages.reporting import write_report
from hacklab.tui.text import DOUBTFUL, HEADING, MUTED, hint, lines, plain, toned, words
from hacklab.tui.widgets.bars import ViewBar
from hacklab.tui.widgets.dialogs import Form, FormField, field
from hacklab.tui.widgets.plots import Plot
from hacklab.tui.widgets.table import TableView

VIEWS = ("summary", "cactus", "scatter", "instances", "families")
NO_FAMILIES = "No run has ended yet."


class ComparePage(Page):
    def compose(self) -> ComposeResult:
        self._stored: Outcome | None = None
        self._outcome: Outcome | None = None  # The same, with students' names in place of paths.
        self._listed: pairs.Listed | None = None
        self._newest: object = None  # The newest bench, when the outcome was chosen.
        self._turn, self._view = 0, VIEWS[0]
        self._each_run = self._zoomed = False
        self._headline, self._bar, self._words = Static(id="headline"), ViewBar(), Static()
        self._summary = TableView("standings", ["solver"], SUMMARY_OPTIONAL)
        self._categories = TableView("categories", ["solver"], ["time"])
        self._summary.can_focus = self._categories.can_focus = False
        self._cactus, self._scatter = (
            Plot("cactus", self.tui.looks),
            Plot("scatter", self.tui.looks),
        )
        self._rows = TableView("rows", ["instance"])
        self._families = TableView("family-rows", ["family"], [], NO_FAMILIES)
        self._filter = field(placeholder="Filter by instance, family or verdict", id="filter")
        yield Static("Reading the runs…", classes="empty")
        yield from (self._headline, self._bar)
        with Container(id="views"):
            with VerticalScroll(id="summary", classes="box"):
                yield from (self._summary, self._categories, self._words)
            yield from (self._cactus, self._scatter)
            yield Vertical(self._filter, self._rows, id="instances", classes="box")
            yield Vertical(self._families, id="families", classes="box")
        self.add_class("-empty")

    def enter(self, outcome: Outcome | None = None) -> None:
        """Without an outcome, what was here stays unless there has been a bench since."""
        stored, shown, newest = self._stored, self._outcome, self._newest

        def load() -> tuple[Outcome | None, Outcome | None, object]:
            last = next(iter(self.lab.benches()), None)
            stays = last is None or (last == newest and last.finished)
            found = outcome or (stored if stays or not last else self.lab.outcome(last.id))
            return found, with_short_names(found) if found and found is not stored else shown, last

        def loaded(found: tuple[Outcome | None, Outcome | None, object]) -> None:
            self._stored, to_show, self._newest = found
            self.show_empty("" if to_show else NO_RUNS)
            if to_show is not self._outcome:
                self._outcome, self._turn, self._view = to_show, 0, VIEWS[0]
                self._draw()
            self.action_view(self._view)

        self.tui.jobs.quick(load, loaded, self.fail)

    @property
    def _comparison(self) -> Comparison | None:
        found = self._outcome.comparisons if self._outcome else []
        return found[self._turn % len(found)] if found else None

    def _draw(self) -> None:
        outcome, stored, comparison = self._outcome, self._stored, self._comparison
        assert outcome and stored
        headline = plain(f"{sentences.title(outcome)} ran alone.", "bold")
        if comparison:
            headline = toned(
                sentences.headline(comparison), comparison.on_suite.conclusion, bold=True
            )
        if others := len(outcome.comparisons[1:]):
            headline += hint(f"  `o` next ({self._turn % (others + 1) + 1} of {others + 1})")
        self._headline.update(plain("Provisional: " * (not outcome.bench.finished)) + headline)
        title = " on ".join(filter(None, (sentences.title(outcome), outcome.bench.suite)))
        self.query_one("#summary").border_title = plain(title)
        self._summary.show(summary_table(outcome))
        self._categories.show(category_table(outcome))
        self._categories.display = bool(outcome.categories)
        self._words.update(lines(_in_words(outcome, comparison, ())))
        self.tui.jobs.quick(lambda: self.lab.next_steps(stored), partial(self._advise, outcome))
        families = family_table(outcome, comparison)
        self._families.optional = [INTERVAL, *families.header[1:3] * (BARS in families.header)]
        self._families.show(families)
        self.query_one("#families").border_subtitle = plain(MARK_MEANS * has_mark(families))
        title = f"Families: {comparison.solver}" if comparison else "Families"
        self.query_one("#families").border_title = plain(title)
        self._list()
        self.restyle()

    def _advise(self, outcome: Outcome, steps: Sequence[NextStep]) -> None:
        if outcome is self._outcome:
            self._words.update(lines(_in_words(outcome, self._comparison, steps)))

    def _list(self) -> None:
        outcome, comparison, each_run = self._outcome, self._comparison, self._each_run
        assert outcome

        def listed(found: pairs.Listed) -> None:
            self._listed = found
            others = (each.solver for each in outcome.comparisons[::-1] if each is not comparison)
            self._rows.optional = ["family", "conflicts", "answer", *others]
            self._rows.show(found.table, 0)
            title = f"{'Runs' if each_run else 'Instances'} ({len(found.runs):,})"
            self.query_one("#instances").border_title = title

        self.tui.jobs.quick(
            lambda: pairs.by_run(outcome) if each_run else pairs.by_instance(outcome, comparison),
            listed,
        )

    def restyle(self) -> None:
        if self._outcome:
            solver = self._comparison.solver if self._comparison else None
            self._cactus.cactus(plots.cactus(self._outcome))
            scatters = (each for each in plots.scatters(self._outcome) if each.solver == solver)
            self._scatter.scatter(next(scatters, None))

    def on_resize(self) -> None:
        self._lay_out()

    def _lay_out(self) -> None:
        whole = self.has_room and not self._zoomed
        self.set_class(whole, "-whole")
        for view in VIEWS:
            self.query_one(f"#{view}").display = whole or view == self._view
        self._bar.show(VIEWS, self._view)
        self.tui.redraw_bars()

    def action_view(self, view: str) -> None:
        self._view = view
        self._lay_out()
        inner = {"instances": self._rows, "families": self._families}
        if self.display and self._outcome:
            self.screen.set_focus(inner.get(view) or self.query_one(f"#{view}"))

    def on_descendant_focus(self, event: DescendantFocus) -> None:
        if event.widget is self.screen.focused:
            self._view = next(str(e.id) for e in event.widget.ancestors_with_self if e.id in VIEWS)
            self._lay_out()

    def on_input_changed(self, event: Input.Changed) -> None:
        self._rows.filter(event.value)

    def on_input_submitted(self) -> None:
        self._rows.focus()

    def on_table_view_chosen(self) -> None:
        self.do_open()

    @property
    def is_deep(self) -> bool:
        return self._zoomed or self._filter.has_class("-open")

    def come_up(self) -> None:
        if self._filter.has_class("-open"):
            self._filter.remove_class("-open").clear()
        else:
            self._zoomed = False
        self.action_view(self._view)

    def offers(self, action: str) -> bool:
        if self._outcome is None:
            return False
        in_table = self._view in ("instances", "families")
        needs = {
            **dict.fromkeys(("open", "sort", "reverse"), in_table),
            "each_run": self._view == "instances",
            "other": len(self._outcome.comparisons) > 1,
            "zoom": self.has_room,
        }
        return needs.get(action, True)

    def why_not(self, action: str) -> str:
        if self._outcome and action in ("open", "sort", "reverse", "each_run"):
            return "Tab goes to the instances, where that applies."
        return super().why_not(action)

    def do_next_view(self) -> None:
        self.action_view(VIEWS[(VIEWS.index(self._view) + 1) % len(VIEWS)])

    def do_last_view(self) -> None:
        self.action_view(VIEWS[VIEWS.index(self._view) - 1])

    def do_zoom(self) -> None:
        self._zoomed = not self._zoomed
        self._lay_out()

    def do_sort(self) -> None:
        (self._families if self._view == "families" else self._rows).sort_by_next()

    def do_reverse(self) -> None:
        (self._families if self._view == "families" else self._rows).reverse()

    def do_filter(self) -> None:
        self.action_view("instances")
        self.screen.set_focus(self._filter.add_class("-open"))

    def do_each_run(self) -> None:
        self._each_run = not self._each_run
        self._list()

    def do_other(self) -> None:
        self._turn += 1
        self._draw()

    def do_open(self) -> None:
        """A family opens as its instances."""
        outcome, families = self._outcome, self._families
        if self._view == "families" and families.table and families.row is not None:
            self._filter.add_class("-open").value = families.table.rows[families.row][0].text
            self.action_view("instances")
        elif outcome and self._listed and self._rows.row is not None:
            run, against = self._listed.runs[self._rows.row], outcome.bench.against
            other = self._comparison.solver if self._comparison else against
            other = run.solver if self._each_run and run.solver != against else other
            found = pairs.side_by_side(outcome, run, [against, other])
            descent = next((d for d in plots.descents(outcome) if d.instance == run.instance), None)
            self.app.push_screen(PairDialog(found or [[run]], run.scramble, descent))

    async def do_profile(self) -> None:
        await self._explain("profile")

    async def do_trace(self) -> None:
        await self._explain("trace")

    async def _explain(self, view: str) -> None:
        assert self._outcome and self._stored
        bench, run = self._outcome.bench, None
        solver = self._comparison.solver if self._comparison else bench.against
        if self._view == "instances" and self._listed and self._rows.row is not None:
            run = self._listed.runs[self._rows.row]
            solver = run.solver if self._each_run and run.solver != bench.against else solver
        both = zip(bench.solvers, self._stored.bench.solvers, strict=True)
        solver = next((stored.name for shown, stored in both if shown.name == solver), solver)
        subject = subject_of(self._stored.bench, solver, run.instance if run else None)
        await self.tui.show("why", subject=subject, view=view)

    def do_report(self) -> None:
        assert self._stored
        write_report(self.tui, self._stored)

    async def do_again(self) -> None:
        assert self._stored
        await self.tui.show("run", request=request_of(self._stored.bench))

    def do_choose(self) -> None:
        assert self._stored
        bench = self._stored.bench

        def work(solvers: str, against: str) -> Outcome:
            return self.lab.compare(*words(solvers), against=against or None)

        names = shlex.join(each.name for each in bench.solvers if each.name != bench.against)
        questions = [FormField("Solvers", names), FormField("Against", bench.against)]
        about = "Any that have been benched, by all their stored runs; lbd@2 is a revision."
        self.app.push_screen(Form("Compare", about, questions, work, self.tui.compare))


def _in_words(
    outcome: Outcome, comparison: Comparison | None, steps: Sequence[NextStep]
) -> Iterator[Content]:
    yield plain(f"\n{sentences.checked(outcome)}")
    details = sentences.details(comparison) if comparison else []
    yield from map(plain, [*details, *core_use.summary(outcome), *sentences.overview(outcome)])
    yield from (plain(f"! {warning}", DOUBTFUL) for warning in outcome.warnings)
    if steps:
        yield plain("\nNext", HEADING)
    yield from (plain(step.command) + plain(f"  # {step.note}", MUTED) for step in steps)
    yield plain("\nMethod", HEADING)
    yield from (plain(line, MUTED) for line in (*method(outcome), outcome.bench.command))
