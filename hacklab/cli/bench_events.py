"""Shows an experiment's events as they come."""

from hacklab.cli.progress import Meter
from hacklab.common.words import Verdict
from hacklab.lab import events
from hacklab.lab.bench.experiment import Experiment
from hacklab.results.display.numbers import count, duration, times
from hacklab.results.outcome import Outcome


class Watcher:
    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._building: list[str] = []
        self._wrong: set[str] = set()
        self._runs, self._so_far = 0, ""
        self.has_runs = False

    def watch(self, experiment: Experiment) -> Outcome:
        with experiment:
            for event in experiment:
                self._show(event, experiment)
        assert isinstance(event, events.Finished)
        return event.outcome

    def _show(self, event: events.Event, experiment: Experiment) -> None:
        match event:
            case events.Notice(text):
                self._meter.tell(text)
            case events.BuildStarted(solver):
                self._building.append(solver)
                self._show_builds()
            case events.BuildEnded(solver):
                self._building.remove(solver)
                self._show_builds()
            case events.BenchStarted():
                self._start(event, experiment)
            case events.RunEnded():
                self._count(event)
            case events.Provisional(outcome):
                only = outcome.comparisons[0] if len(outcome.comparisons) == 1 else None
                known = only and only.on_suite.speedup
                self._so_far = f", provisionally {times(known)}" if known else ""

    def _show_builds(self) -> None:
        names = ", ".join(self._building)
        self._meter.show(f"Building {names}" if names else "Getting ready")

    def _start(self, event: events.BenchStarted, experiment: Experiment) -> None:
        plan, self._runs, self.has_runs = experiment.plan, event.runs, True
        scrambles = f", {count(plan.scrambles, 'scramble')} each" if plan.scrambles else ""
        stored = f" ({event.stored:,} more are stored)" if event.stored else ""
        work = f"{count(event.runs, 'run')}{stored}, {event.slots} at a time"
        if not event.runs:
            work = "the stored runs are all that is needed"
        self._meter.tell(
            f"{plan.suite.name}: {count(len(plan.suite.instances), 'instance')}{scrambles}; {work}."
        )
        self._meter.show(f"0 of {count(event.runs, 'run')}", 0, event.runs)

    def _count(self, event: events.RunEnded) -> None:
        run = event.run
        if run.verdict is Verdict.WRONG and run.solver not in self._wrong:
            self._wrong.add(run.solver)
            self._meter.tell(f"{run.solver} is wrong on {run.instance}: {run.reason}")
        left = duration(event.seconds_left)
        text = f"{event.done:,} of {count(self._runs, 'run')}, about {left} left{self._so_far}"
        self._meter.show(text, event.done, self._runs)
