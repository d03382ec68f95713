"""Why a hack is faster or slower: its profile, and its trace."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.containers import Container, Vertical, VerticalScroll
from textual.widgets import Static

from hacklab.insight.profile import display
from hacklab.insight.profile.shares import Profile
from hacklab.insight.trace.files import write_trace
from hacklab.insight.trace.sentences import sentences
from hacklab.insight.trace.tracing import Trace
from hacklab.lab.choices import Subject, instances_to_trace
from hacklab.lab.editing import Spot
from hacklab.tui.jobs import Work
from hacklab.tui.pages.hack_dialogs import typed_path
from hacklab.tui.pages.page import Page
from hacklab.tui.text import BAD, MUTED, explained, hint, lines, plain
from hacklab.tui.widgets.bars import ViewBar
from hacklab.tui.widgets.dialogs import Choice, Chooser, Form, FormField
from hacklab.tui.widgets.table import TableView
from hacklab.tui.widgets.trace_plots import TracePlots

VIEWS = ("profile", "functions", "lines", "trace")
NO_SUBJECT = (
    "This page shows why a hack is faster or slower.\n\n"
    "On the list of hacks, or on a row of Compare, press `P` for a profile or `T` for a trace."
)
NO_PROFILE = "Press `P` to see where the time goes."
NO_TRACE = "Press `T` to see the search over time."


@dataclass
class Found:
    """What is known about one subject."""

    subject: Subject
    profile: Profile | None = None
    trace: Trace | None = None


class WhyPage(Page):
    def compose(self) -> ComposeResult:
        self._found: Found | None = None
        self._working: dict[str, Work] = {}
        self._view, self._bar = VIEWS[0], ViewBar()
        self._words = {"profile": Static(classes="notes"), "trace": Static(classes="notes")}
        self._phases, self._plots = TableView("phases", optional=[""]), TracePlots()
        self._phases.can_focus = False
        self._tables = {
            "functions": TableView("function-rows", ["function", "where"], ["with calls"]),
            "lines": TableView("line-rows", ["source"], [], "No line of the hack was sampled."),
        }
        yield Static(classes="empty")
        yield self._bar
        with Container(id="shares"):
            yield VerticalScroll(self._words["profile"], self._phases, id="profile", classes="box")
            for name, table in self._tables.items():
                yield Vertical(table, id=name, classes="box")
        yield VerticalScroll(self._words["trace"], self._plots, id="trace", classes="box")

    def enter(self, subject: Subject | None = None, view: str = "") -> None:
        if subject and (self._found is None or self._found.subject[:2] != subject[:2]):
            for job in self._working.values():
                job.stop()
            self._found, self._working = Found(subject), {}
            self._draw()
        self.show_empty("" if self._found else NO_SUBJECT)
        if self._found and subject:
            self._found.subject = subject
            (self.do_profile if view == "profile" else partial(self._trace, subject.instance))()
        self.action_view(view or self._view)

    def do_profile(self) -> None:
        assert self._found
        found = self._found
        solver, against, suites, track, instance = found.subject

        def keep(profile: Profile) -> None:
            found.profile = profile

        work = partial(self.lab.profile, solver, against=against, suites=suites, track=track)
        self._start("profile", partial(work, instance=instance), keep)

    def do_trace(self) -> None:
        self._trace(None)

    def _trace(self, instance: str | None) -> None:
        assert self._found
        found, subject = self._found, self._found.subject

        def offer(names: list[tuple[str, str]]) -> None:
            choices = [Choice(name, family, name) for name, family in names]
            self.app.push_screen(Chooser(f"Trace {subject.solver} on", choices, self._trace))

        def keep(trace: Trace) -> None:
            found.trace = trace

        if instance is None:
            work = lambda job: instances_to_trace(self.lab, subject, job.go_on)  # noqa: E731
            self.tui.jobs.long("Reading the suite", work, offer)
            return
        solver, against, suites, track, _ = subject
        trace = partial(self.lab.trace, solver, instance, against=against)
        self._start("trace", partial(trace, suites=suites, track=track), keep)

    def _start(self, kind: str, measure: Callable[..., Any], keep: Callable[[Any], None]) -> None:
        assert self._found
        label = f"{kind.title()} of {self._found.subject.solver}"

        def work(job: Work) -> object:
            def progress(doing: str) -> None:
                job.go_on()
                job.label = f"{label}: {doing}"

            return measure(progress=progress, cancel=job.cancel)

        def ended(result: object) -> None:
            if self._working.get(kind) is not job:
                return
            del self._working[kind]
            if not isinstance(result, Exception):
                keep(result)
            self._draw()
            if isinstance(result, Exception) and not job.cancel.is_set():
                self._words[kind].update(plain(f"✗ {explained(result)}", BAD))
            if not self.display:
                self.tui.say(f"{label} has ended. It is on page 7.")

        if kind in self._working:
            self._working[kind].stop()
        job = self._working[kind] = self.tui.jobs.long(label, work, ended, ended)
        self._draw()
        self.action_view(kind)

    def _draw(self) -> None:
        assert self._found
        solver = self._found.subject.solver
        profile = None if "profile" in self._working else self._found.profile
        trace = None if "trace" in self._working else self._found.trace
        titles = {
            "profile": f"Where the time of {solver} goes",
            "functions": "Functions",
            "lines": "The hack's own lines" if profile and profile.own_lines else "Lines",
            "trace": f"{solver} on {trace.instance}" if trace else f"Trace of {solver}",
        }
        for name, title in titles.items():
            self.query_one(f"#{name}").border_title = plain(title)
        for kind, idle in (("profile", NO_PROFILE), ("trace", NO_TRACE)):
            busy = "It is being measured. `x` stops that." * (kind in self._working)
            self._words[kind].update(hint(busy or idle))
        for table in (self._phases, *self._tables.values()):
            table.display = profile is not None
        if profile:
            method = plain(display.method(profile), MUTED)
            self._words["profile"].update(
                lines([*map(plain, display.conclusions(profile)), method])
            )
            self._phases.show(display.phase_table(profile))
            self._tables["functions"].show(display.function_table(profile), 0)
            self._tables["lines"].show(display.line_table(profile), 0)
        if trace:
            self._words["trace"].update(plain(" ".join(sentences(trace))))
        self._plots.show(trace)
        self.query_one("#trace").border_subtitle = self._plots.legend
        self.tui.redraw_bars()

    def on_resize(self) -> None:
        self._lay_out()

    def _lay_out(self) -> None:
        """With room, the three views of a profile are on the screen at once."""
        together = self.has_room and self._view != "trace"
        self.set_class(together, "-whole")
        self.query_one("#shares").display = self._view != "trace"
        for view in VIEWS:
            self.query_one(f"#{view}").display = view == self._view or (
                together and view != "trace"
            )
        self._bar.show(VIEWS, self._view)

    def action_view(self, view: str) -> None:
        self._view = view
        self._lay_out()
        if self.display and self._found:
            self.screen.set_focus(self._tables.get(view) or self.query_one(f"#{view}"))
        self.tui.redraw_bars()

    @property
    def _spot(self) -> Spot | None:
        profile, table = self._found and self._found.profile, self._tables.get(self._view)
        if not profile or table is None or table.row is None:
            return None
        row = (profile.lines if self._view == "lines" else profile.functions)[table.row]
        return Spot(profile.solver, row.file, row.line)

    def offers(self, action: str) -> bool:
        needs = {"open": self._spot, "write": self._found and self._found.trace}
        return bool(needs.get(action, self._found))

    def why_not(self, action: str) -> str:
        reasons = {"open": "Tab goes to the functions and lines.", "write": "Press T for a trace."}
        return reasons.get(action, "Choose a hack on page 1, then press P or T.")

    def do_next_view(self) -> None:
        self.action_view(VIEWS[(VIEWS.index(self._view) + 1) % len(VIEWS)])

    def do_last_view(self) -> None:
        self.action_view(VIEWS[VIEWS.index(self._view) - 1])

    def on_table_view_chosen(self, event: TableView.Chosen) -> None:
        self._view = next(name for name, table in self._tables.items() if table is event.view)
        self.do_open()

    def do_open(self) -> None:
        spot = self._spot
        assert spot

        def is_own() -> bool:
            hacks = self.lab.hacks
            return spot.label in hacks.names() and not hacks.entry(spot.label).shipped

        async def edit(own: bool) -> None:
            if own:
                await self.tui.show("edit", hack=spot.label, spot=spot)
            else:
                self.tui.say(
                    f"Only a hack of your own opens in the editor, and {spot.label} is none."
                )

        self.tui.jobs.quick(is_own, edit)

    def do_write(self) -> None:
        assert self._found and self._found.trace
        trace = self._found.trace

        def work(file: str) -> str:
            write_trace(trace, typed_path(file))
            return f"Wrote {file}"

        about = (
            "End its name in .html, .svg or .pdf for the plots, or .csv or .json for the points."
        )
        questions = [FormField("File", "trace.html")]
        self.app.push_screen(Form("Write the trace", about, questions, work, self.tui.say))
