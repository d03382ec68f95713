"""A bench under way. Its thread notes the events; the screen looks at the notes now and then."""

import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from textual.app import ComposeResult
from textual.containers import Vertical, VerticalScroll
from textual.content import Content
from textual.widgets import Static

from hacklab.lab import events
from hacklab.lab.lab import Lab
from hacklab.lab.request import Request
from hacklab.results.display import sentences
from hacklab.results.display.numbers import count, duration, listing, seconds
from hacklab.results.display.tables import summary_table
from hacklab.results.outcome import Outcome
from hacklab.results.run import Run
from hacklab.tui.jobs import Work
from hacklab.tui.text import BAD, DOUBTFUL, MUTED, bar, hint, lines, plain, toned
from hacklab.tui.widgets.table import TableView

SUMMARY_OPTIONAL = (
    "conflicts/s",
    "on other families",
    "size",
    "rank",
    "note",
    "95% interval",
    "unchecked",
    "solved",
)


@dataclass
class Watch:
    request: Request
    doing: str = "reading the suite"
    runs: int = 0
    done: int = 0
    seconds_left: float | None = None
    slots: list[tuple[events.RunStarted, float] | None] = field(default_factory=list)
    ended: deque[Run] = field(default_factory=lambda: deque(maxlen=40))
    notices: list[Content] = field(default_factory=list)
    outcome: Outcome | None = None
    error: Exception | None = None
    ending: str = ""
    """Once it has ended, a hint at the next step."""

    def carry_out(self, lab: Lab, job: Work) -> Outcome:
        def reading(ready: int, instances: int) -> None:
            job.go_on()
            self._now(job, f"reading the suite, {ready:,} of {count(instances, 'instance')}")

        plan = lab.plan(self.request, reading)
        with lab.experiment(plan) as experiment:
            job.on_stop(experiment.cancel)
            for event in experiment:
                self.note(event)
                self._now(job, self.doing)
        assert self.outcome
        return self.outcome

    def _now(self, job: Work, doing: str) -> None:
        self.doing, job.label = doing, f"Bench of {listing(self.request.solvers)}: {doing}"

    def note(self, event: events.Event) -> None:
        match event:
            case events.Notice(text):
                self.notices.append(plain(text, MUTED))
            case events.BuildStarted(solver):
                self.doing = f"building {solver}, once for each edit"
            case events.BuildEnded(solver, error) if error:
                self.notices.append(plain(f"✗ {solver}: {error}", BAD))
                self.error = error
            case events.BenchStarted(_, runs, _, slots):
                self.runs, self.done, self.slots = runs, 0, [None] * slots
                self.doing = f"0 of {count(runs, 'run')}"
            case events.RunStarted(slot):
                self.slots += [None] * (slot + 1 - len(self.slots))
                self.slots[slot] = event, time.monotonic()
            case events.RunEnded(slot, run, done, left):
                self.slots[slot], self.done, self.seconds_left = None, done, left
                self.doing = f"{done:,} of {count(self.runs, 'run')}, about {duration(left)} left"
                self.ended.appendleft(run)
            case events.Provisional(outcome) | events.Finished(outcome):
                self.outcome = outcome


class Progress(Vertical, can_focus=True):
    def compose(self) -> ComposeResult:
        self._outcome: Outcome | None = None
        self._head = Static()
        self._cores, self._last = Static(classes="code"), Static(classes="code")
        self._table = TableView("so-far", ["solver"], SUMMARY_OPTIONAL)
        self._table.can_focus, self._found = False, Static()
        with VerticalScroll(classes="box", id="state", can_focus=False) as self._box:
            yield from (self._head, self._cores)
        with Vertical(id="results"):
            with VerticalScroll(classes="box", id="provisional", can_focus=False) as box:
                box.border_title = "So far (provisional)"
                yield from (self._table, self._found)
            with Vertical(classes="box", id="last-runs") as box:
                box.border_title = "Last runs"
                yield self._last

    def show(self, watch: Watch) -> None:
        self._box.border_title = plain(watch.request.command_line)
        width = max(10, self.size.width - 12)
        share = watch.done / watch.runs if watch.runs else 0.0
        state = (
            hint(watch.ending)
            if watch.ending
            else plain(watch.doing[0].upper() + watch.doing[1:], "bold")
        )
        meter = bar(share, width, "$primary") + f" {share:>4.0%}"
        _update(self._head, lines([state, meter, *watch.notices[-3:]]))
        _update(self._cores, lines(() if watch.ending else _cores(watch)))
        _update(self._last, lines(map(_ended, list(watch.ended)[: self._last.size.height or 40])))
        self._table.display = watch.outcome is not None
        if watch.outcome is None:
            _update(self._found, plain("Results fill in here as runs end.", MUTED))
        elif watch.outcome is not self._outcome:
            runs = count(len(watch.outcome.runs), "run")  # It lags behind the progress.
            self.query_one("#provisional").border_title = f"Provisional, after {runs}"
            self._table.show(summary_table(watch.outcome))
            _update(self._found, so_far(watch.outcome))
        self._outcome = watch.outcome


def so_far(outcome: Outcome) -> Content:
    """A comparison that only waits for its first pair of runs has nothing to say yet."""
    ready = [c for c in outcome.comparisons if c.pairs or c.wrong]
    return lines(toned(sentences.headline(c), c.on_suite.conclusion) for c in ready[:3])


def _update(view: Static, content: Content) -> None:
    """A new layout costs more than all else, so it is made only when it may differ."""
    before = view.content
    if not isinstance(before, Content) or not before.is_same(content):
        longest = max(map(len, f"{before}\n{content}".split("\n")))
        same_shape = str(before).count("\n") == content.plain.count("\n") and bool(str(before))
        view.update(content, layout=not same_shape or longest > view.size.width)


def _cores(watch: Watch) -> Iterator[Content]:
    for number, slot in enumerate(list(watch.slots), start=1):
        label = plain(f"core {number:<3}", MUTED)
        if slot is None:
            yield label + plain("idle", MUTED)
        else:
            run, since = slot
            age = plain(f"{time.monotonic() - since:>4.0f} s  ", DOUBTFUL)
            yield label + age + plain(f"{run.solver} on {run.instance}, scramble {run.scramble}")


def _ended(run: Run) -> Content:
    verdict = toned(f"{run.verdict:<11}", run.verdict)
    return verdict + plain(f"{run.answer:<8}{seconds(run.time):>9}  {run.solver} on {run.instance}")
