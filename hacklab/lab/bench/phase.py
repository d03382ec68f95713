"""One bench, from its stored runs to its outcome. The 2011 scheme has two of them."""

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from threading import Event as Flag

from hacklab.lab.bench import reuse
from hacklab.lab.bench.earlier_suites import on_their_own_suites
from hacklab.lab.bench.job import Done, Job
from hacklab.lab.bench.plan import Plan, ScrambledInstance
from hacklab.lab.bench.queue import RunQueue, Slots, Task
from hacklab.lab.bench.resources import Resources
from hacklab.lab.events import BenchStarted, Event, Notice, RunEnded, RunStarted
from hacklab.results.display.numbers import count, times
from hacklab.results.outcome import Outcome, analyse
from hacklab.results.records import Bench
from hacklab.results.run import Run, RunKey
from hacklab.results.store.queries import outcome_of_bench
from hacklab.results.store.store import Store
from hacklab.running.executor import Executor, Slot
from hacklab.solvers.solver import Solver


@dataclass(frozen=True)
class Site:
    """Where an experiment's runs are made and kept."""

    executor: Executor
    host: str | None
    """None on a cluster, where a run's host is known only afterwards."""
    solvers: Mapping[str, Callable[[Slot], Solver]]
    """By id."""
    resources: Resources
    hidden: tuple[Path, ...]
    store: Store
    lab_root: Path
    emit: Callable[[Event], object]
    cancel: Flag


class Phase:
    def __init__(self, plan: Plan, bench: Bench, site: Site) -> None:
        self.plan, self.site, self.store = plan, site, site.store
        self.names = {solver.id: solver.name for solver in reversed(bench.solvers)}
        self.ids = list(dict.fromkeys(solver.id for solver in bench.solvers))
        self.formulas = {
            self._key(formula, each): formula for formula in plan.formulas for each in self.ids
        }
        earlier = [] if plan.request.fresh else self.store.benches()
        resumed = reuse.interrupted(bench, on_their_own_suites(earlier[:1], site.lab_root))
        self.bench = resumed or self.store.begin(bench)
        self.fresh = bool(self.bench.settings["fresh"])
        self.earlier = [resumed] if resumed and self.fresh else earlier
        self.stored = reuse.StoredRuns(site.store, site.resources, site.host)
        self.runs: list[Run] = []
        self.per_instance: Counter[str] = Counter()

    def run(self) -> Outcome:
        site = self.site
        kept = self.stored.timed_together(self.earlier, self.formulas)
        self._take(kept.values())
        spare = {} if self._decided() else self._spare([k for k in self.formulas if k not in kept])
        tasks = [
            Task(formula, self._missing(formula, kept, spare)) for formula in self.plan.formulas
        ]
        for task in tasks:
            if not task.solver_ids:
                self._take(self._spare_of(task.formula, spare))
        queue = self._queue([] if self._decided() else tasks)
        standing = len(self.runs) + len(spare)
        site.emit(BenchStarted(self.bench, queue.runs, standing, site.executor.slots))
        self._make(queue, spare)
        self.store.finish(self.bench.id)
        return outcome_of_bench(self.store, self.bench.id)

    def _make(self, queue: RunQueue, spare: dict[RunKey, Run]) -> None:
        started, made, hosts = time.monotonic(), 0, set()
        with closing(self._results(queue, announce=True)) as results:
            for done in results:
                if done.host.id not in hosts:
                    self.store.add_host(done.host)
                    hosts.add(done.host.id)
                for run in self.store.add_all(done.runs, self.bench.id):
                    made += 1
                    left = (time.monotonic() - started) / made * (queue.runs - made)
                    self.site.emit(RunEnded(done.number, run, made, left))
                    self._count(run)
                    queue.learn(run)
                # Only now, so that a bench resumed much later re-times the rest of them.
                formula = self.formulas[reuse.anywhere(done.runs[0].key)]
                self._take(self._spare_of(formula, spare))
                whole = self.per_instance[formula.instance.id] >= self.bench.copies * len(self.ids)
                if whole and made < queue.runs and self._decided():
                    saved = count(queue.runs - made, "run")
                    self.site.emit(Notice(f"Decided, so {saved} need not be made."))
                    return

    def _results(self, queue: RunQueue, *, announce: bool) -> Generator[Done, None, None]:
        site, slots = self.site, Slots()

        def jobs() -> Iterator[Job]:
            for formula, solver_ids in queue:
                slot = slots.take()
                for each in solver_ids if announce else ():
                    site.emit(
                        RunStarted(slot, self.names[each], formula.instance.name, formula.scramble)
                    )
                file = site.executor.ship(formula.instance.path)
                solvers = tuple(site.solvers[each] for each in solver_ids)
                conditions = self.plan.conditions
                yield Job(slot, formula, file, solvers, conditions, site.resources, site.hidden)

        with closing(site.executor.run(jobs(), site.cancel)) as results:
            for done in results:
                slots.free(done.number)
                yield done

    def _queue(self, tasks: Iterable[Task]) -> RunQueue:
        # A pair has to stay on one host, and on a cluster only one job can see to that.
        local, slots = self.site.host is not None, self.site.executor.slots
        return RunQueue(tasks, slots, split=local, in_order=self.plan.request.until_decided)

    def _spare(self, wanted: Sequence[RunKey]) -> dict[RunKey, Run]:
        """The runs of other benches that still time as they did."""
        if self.fresh or not (batches := self.stored.timed_apart(wanted)):
            return {}
        chosen = [run.key for batch in batches for run in reuse.probes(batch)]
        tasks = [Task(self.formulas[reuse.anywhere(key)], (key.solver_id,)) for key in chosen]
        results = self._results(self._queue(tasks), announce=False)
        again = {run.key: run for done in results for run in done.runs}
        spare: dict[str, list[Run]] = defaultdict(list)
        for batch in batches:
            name = self.names[batch[0].key.solver_id]
            found = reuse.drift((run, again[run.key]) for run in reuse.probes(batch))
            if not found.drifted:
                spare[name] += batch
                continue
            why = f"now take {times(found.ratio)} as long" if found.ratio else "cannot be re-timed"
            runs = count(len(batch), "stored run")
            self.site.emit(Notice(f"{runs} of {name} {why}, so they are made again."))
        for name, batch in spare.items():
            runs = count(len(batch), "stored run")
            self.site.emit(
                Notice(f"Reusing {runs} of {name}: this machine still times them alike.")
            )
        return {reuse.anywhere(run.key): run for batch in spare.values() for run in batch}

    def _missing(
        self, formula: ScrambledInstance, *at_hand: Mapping[RunKey, Run]
    ) -> tuple[str, ...]:
        return tuple(
            each
            for each in self.plan.turns(formula, self.ids)
            if not any(self._key(formula, each) in runs for runs in at_hand)
        )

    def _spare_of(self, formula: ScrambledInstance, spare: dict[RunKey, Run]) -> list[Run]:
        return [run for each in self.ids if (run := spare.pop(self._key(formula, each), None))]

    def _take(self, runs: Iterable[Run]) -> None:
        if runs := list(runs):
            self.store.reuse(runs, self.bench.id)
        for run in runs:
            self._count(run)

    def _count(self, run: Run) -> None:
        self.runs.append(run)
        self.per_instance[run.key.instance_id] += 1

    def _decided(self) -> bool:
        return self.plan.request.until_decided and analyse(self.bench, self.runs).decided

    def _key(self, formula: ScrambledInstance, solver_id: str) -> RunKey:
        return formula.key(solver_id, self.plan.conditions, "")
