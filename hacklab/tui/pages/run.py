"""Setting up a bench, and following it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from textual.app import ComposeResult
from textual.content import Content
from textual.timer import Timer
from textual.widgets import Static

from hacklab.common.errors import Cancelled, HacklabError
from hacklab.lab.bench.estimate import Estimate
from hacklab.lab.bench.plan import Plan
from hacklab.lab.choices import choices
from hacklab.lab.editing import Spot, spot_of
from hacklab.lab.request import Request
from hacklab.results.display import sentences
from hacklab.results.display.numbers import count, duration
from hacklab.results.outcome import Outcome
from hacklab.suites.catalog import Listing
from hacklab.tui.jobs import Work
from hacklab.tui.pages import run_dialogs
from hacklab.tui.pages.page import Page
from hacklab.tui.pages.progress import Progress, Watch
from hacklab.tui.pages.run_form import RunForm
from hacklab.tui.text import BAD, DOUBTFUL, MUTED, explained, lines, plain

SECONDS_BEFORE_PLANNING = 0.3
DOWNLOADS = "This suite is downloaded when the bench starts. That happens only once."
_IN_FORM = ("start", "copy", "option", "subset")


class RunPage(Page):
    def compose(self) -> ComposeResult:
        self._watch: Watch | None = None
        self._planning: Work | None = None
        self._timer: Timer | None = None
        self._form, self._progress = RunForm(), Progress()
        self._plan = Static(classes="box", id="plan")
        self._plan.border_title = "What it will take"
        yield from (self._form, self._plan, self._progress)

    @property
    def _is_watching(self) -> bool:
        return self.has_class("-watching")

    @property
    def _is_busy(self) -> bool:
        return self._watch is not None and not self._watch.ending

    def enter(
        self,
        solvers: Sequence[str] = (),
        request: Mapping[str, Any] | None = None,
        start: bool = False,
    ) -> None:
        chosen = self.tui.chosen_hack
        if request or solvers:
            self._form.fill(request or {"solvers": solvers})
        elif not self._form.box("solvers").value and chosen:
            self._form.fill({"solvers": [chosen.name]})
        self.tui.jobs.quick(lambda: choices(self.lab), self._form.offer)
        unfinished = self._watch is not None and (self._is_busy or self._watch.error is not None)
        self._turn_to(progress=unfinished and not (request or solvers))
        if start:
            self.do_start()

    def leave(self) -> None:
        if self._timer:
            self._timer.stop()
        if self._planning:
            self._planning.stop()

    def _turn_to(self, progress: bool) -> None:
        self.set_class(progress, "-watching")
        self.screen.set_focus(self._progress if progress else self._form.box("solvers"))
        self.on_run_form_changed()
        self.call_after_refresh(self.tick)

    def on_run_form_changed(self) -> None:
        self.leave()
        if self.display and not self._is_watching:
            self._timer = self.set_timer(SECONDS_BEFORE_PLANNING, self._work_out)

    @property
    def _listed(self) -> list[Listing]:
        return self._form.choices.suites if self._form.choices else self.lab.suites()

    def _work_out(self) -> None:
        def plan(job: Work) -> tuple[Plan, Estimate] | None:
            if any(each.downloads and each.name in request.suites for each in self._listed):
                return None  # Only starting the bench may start a download.
            planned = self.lab.plan(request, job.go_on)
            return planned, self.lab.estimate(planned)

        def planned(found: tuple[Plan, Estimate] | None) -> None:
            if found is None and not job.cancel.is_set():
                self._plan.update(lines([plain(DOWNLOADS, "bold"), command]))
            elif found and not job.cancel.is_set():
                self._form.show_defaults(found[0])
                self._plan.update(lines([*_described(*found), command]))

        def failed(error: Exception) -> None:
            if not job.cancel.is_set():
                self._refuse(error)

        try:
            request = self._form.request()
        except HacklabError as error:
            self._refuse(error)
            return
        command = plain("$ ", MUTED) + plain(request.command_line, "$text-secondary")
        self._plan.update(lines([plain("Reading the suite…", MUTED), command]))
        job = self._planning = self.tui.jobs.long("", plan, planned, failed)

    def _refuse(self, error: Exception) -> None:
        self._plan.update(plain(f"✗ {explained(error)}", BAD))

    def tick(self) -> None:
        if self._watch and self._is_watching:
            self._progress.show(self._watch)

    def do_start(self) -> None:
        self._start(self._form.request())

    def do_resume(self) -> None:
        assert self._watch
        self._start(replace(self._watch.request, fresh=False))

    def _start(self, request: Request) -> None:
        if self._is_busy:
            self._turn_to(progress=True)
            self.tui.say("A bench is under way, and a second would disturb its times. x stops it.")
            return
        watch = self._watch = Watch(request)
        self._turn_to(progress=True)
        self.tui.jobs.long(
            "Bench", lambda job: watch.carry_out(self.lab, job), self._finished, self._stopped
        )

    async def _finished(self, outcome: Outcome) -> None:
        assert self._watch
        self._watch.ending = "Finished. Press `v` to compare, or `f` to set up another."
        self.tick()
        if self.display and self._is_watching:
            await self.tui.compare(outcome)
        else:
            found = map(sentences.headline, outcome.comparisons[:1])
            self.tui.say(" ".join(["The bench has finished.", *found, "It is on page 4."]))
            self.tui.reload("hacks", "compare", "leaderboard", "benches")

    def _stopped(self, error: Exception) -> None:
        watch = self._watch
        assert watch
        watch.ending = "Stopped. Finished runs are kept: press `r` to resume, or `f` for the form."
        if not isinstance(error, Cancelled):
            watch.notices = [plain(f"✗ {explained(error)}", BAD)]
            mend = "`e` to go to the line, " if _spot(error) else ""
            watch.ending = f"It failed. Press {mend}`r` to try again, or `f` for the form."
            if not self.display:
                self.tui.report(error)
        watch.error = error if _spot(error) else watch.error or error
        self.tick()
        self.tui.redraw_bars()

    def offers(self, action: str) -> bool:
        watch = self._watch
        if action in _IN_FORM:
            return not self._is_watching
        if watch is None or not (self._is_watching or action == "switch"):
            return False
        needs = {
            "resume": watch.error and watch.ending,
            "mend": _spot(watch.error),
            "so_far": watch.outcome,
        }
        return bool(needs.get(action, True))

    @property
    def is_deep(self) -> bool:
        return self._form.has_focus_within

    def come_up(self) -> None:
        """Out of the fields, so that digits and letters are keys again."""
        self.screen.set_focus(None)

    def do_switch(self) -> None:
        self._turn_to(progress=not self._is_watching)

    async def do_so_far(self) -> None:
        assert self._watch and self._watch.outcome
        await self.tui.compare(self._watch.outcome)

    async def do_mend(self) -> None:
        spot = _spot(self._watch.error if self._watch else None)
        assert spot
        await self.tui.show("edit", hack=spot.label, spot=spot)

    def do_copy(self) -> None:
        self.tui.copy(self._form.request().command_line)

    def do_option(self) -> None:
        run_dialogs.option(self.tui, self._form)

    def do_subset(self) -> None:
        run_dialogs.subset(self.tui, self._form)


def _described(plan: Plan, estimate: Estimate) -> list[Content]:
    instances = count(len(plan.suite.instances), "instance")
    stored = f", {plan.runs - estimate.runs:,} of them stored" * (estimate.runs < plan.runs)
    time = f"at most {duration(estimate.longest)}"
    if estimate.seconds is not None:
        time = f"about {duration(estimate.seconds)} ({time})" if estimate.runs else "no waiting"
    notes = [
        *(f"{name} stays out: {why.cause}" for name, why in plan.absent.items()),
        *plan.notices,
    ]
    return [
        plain(f"{count(plan.runs, 'run')} on {instances}{stored}: {time}.", "bold"),
        *(plain(note.partition("\n")[0], DOUBTFUL) for note in notes[:2]),
    ]


def _spot(error: Exception | None) -> Spot | None:
    return spot_of(error) if isinstance(error, HacklabError) else None
