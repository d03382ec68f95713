"""A plan being carried out: it works in a thread of its own, and yields events."""

import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from queue import SimpleQueue
from threading import Event as Flag
from threading import Thread
from typing import Self

from hacklab.common.errors import HacklabError
from hacklab.common.scratch import scratch
from hacklab.hacks.size import SIZE_LIMIT
from hacklab.lab.bench.builds import Entrant, build_all
from hacklab.lab.bench.job import this_host
from hacklab.lab.bench.phase import Phase, Site
from hacklab.lab.bench.plan import Plan
from hacklab.lab.context import Context
from hacklab.lab.events import BenchStarted, Event, Finished, Notice, Provisional, RunEnded
from hacklab.results.analysis.ranking import Standing, finalists
from hacklab.results.outcome import Outcome
from hacklab.results.records import Bench
from hacklab.results.store.queries import outcome_of_bench
from hacklab.running.cores import usable_cores

SECONDS_BETWEEN_LOOKS = 2.0
SHARE_FOR_LOOKS = 0.01  # Of the time, so that provisional results do not disturb timed runs.


class Experiment:
    """Iterate over it once for its events, or call `wait`. `cancel` works from any thread.

    Leaving the loop, or the `with` block, cancels it. Every finished run is stored by then.
    """

    def __init__(self, plan: Plan, context: Context) -> None:
        self.plan, self._context = plan, context
        self._cancel = Flag()
        self._queue: SimpleQueue[Event | BaseException] = SimpleQueue()
        self._thread = Thread(target=self._work, name="hacklab-experiment", daemon=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()
        if self._thread.is_alive():
            self._thread.join()

    def cancel(self) -> None:
        """End the runs under way. The loop over the events then raises `Cancelled`."""
        self._cancel.set()

    def wait(self) -> Outcome:
        *_, last = (event for event in self._events() if isinstance(event, Finished))
        return last.outcome

    def __iter__(self) -> Iterator[Event]:
        bench, due = 0, 0.0
        with closing(self._events()) as events:
            for event in events:
                yield event
                if isinstance(event, BenchStarted):
                    bench = event.bench.id
                elif isinstance(event, RunEnded) and (started := time.monotonic()) >= due:
                    with self._context.store() as store:
                        outcome = outcome_of_bench(store, bench)
                    cost = time.monotonic() - started
                    due = started + max(SECONDS_BETWEEN_LOOKS, cost / SHARE_FOR_LOOKS)
                    yield Provisional(outcome)

    def _events(self) -> Generator[Event, None, None]:
        with self:
            self._thread.start()
            while True:
                if isinstance(event := self._queue.get(), BaseException):
                    raise event
                yield event
                if isinstance(event, Finished):
                    return

    def _work(self) -> None:
        try:
            self._queue.put(
                Finished(_carry_out(self.plan, self._context, self._queue.put, self._cancel))
            )
        except BaseException as error:
            self._queue.put(error)


def _carry_out(
    plan: Plan, context: Context, emit: Callable[[Event], object], cancel: Flag
) -> Outcome:
    def notify(text: str) -> None:
        emit(Notice(text))

    for text in plan.notices:
        notify(text)
    with ExitStack() as stack:
        folder = stack.enter_context(scratch())
        store = stack.enter_context(context.store())
        executor = stack.enter_context(
            closing(context.executor(plan.request, plan.conditions.cores))
        )
        entrants, absent = build_all(plan, context.resolver(plan.request.external), emit, cancel)
        distinct = _distinct(entrants, notify)
        if plan.request.scheduler:
            host = None
            solvers = {each.solver.id: each.shipped(executor, folder) for each in distinct}
        else:
            host, solvers = this_host().id, {each.solver.id: each.here for each in distinct}
            if plan.conditions.proofs and any(each.solver.writes_proofs for each in distinct):
                context.settings.checker.prepare()
            _warn_of_crowding(executor.slots, plan.conditions.cores, notify)
        resources, hidden = context.settings.resources, (context.state,)
        site = Site(executor, host, solvers, resources, hidden, store, context.root, emit, cancel)
        first = Phase(plan, _bench(plan, entrants, absent), site).run()
        if not plan.request.finalists:
            return first
        others = [line for line in first.summary if line.solver != plan.against]
        names = _best(others, plan.request.finalists)
        if not names:
            notify("No solver has earned a second phase.")
            return first
        final = plan.second_phase()
        notify(f"Second phase, with a limit of {final.conditions.timeout:g} s: {', '.join(names)}.")
        kept = [each for each in entrants if each.solver.name in (plan.against, *names)]
        return Phase(final, _bench(final, kept, {}, first.bench.id), site).run()


def _warn_of_crowding(jobs: int, cores: int, notify: Callable[[str], object]) -> None:
    if cores > usable_cores():
        notify(f"A run wants {cores} cores and gets {usable_cores()}, so its times say little.")
    elif jobs * cores > usable_cores():
        notify(f"{jobs} jobs share {usable_cores()} cores, so times are noisier.")


def _best(lines: Sequence[Standing], count: int) -> list[str]:
    """The finalists beside `against`, which goes on in any case and takes nobody's place."""
    ranks = [line.rank for line in lines if line.rank]
    closed_up = [
        replace(line, rank=1 + sum(rank < line.rank for rank in ranks))
        for line in lines
        if line.rank
    ]
    return finalists(closed_up, count)


def _distinct(entrants: Sequence[Entrant], notify: Callable[[str], object]) -> list[Entrant]:
    by_id: dict[str, Entrant] = {}
    for each in entrants:
        first = by_id.setdefault(each.solver.id, each)
        if first is not each:
            notify(f"{each.solver.name} is the same as {first.solver.name}, so they share runs.")
    return list(by_id.values())


def _bench(
    plan: Plan,
    entrants: Sequence[Entrant],
    absent: Mapping[str, HacklabError],
    first_phase: int | None = None,
) -> Bench:
    order = dict.fromkeys(formula.instance.id for formula in plan.formulas)
    return Bench(
        command=plan.marked_by or replace(plan.request, fresh=False).command_line,
        solvers=tuple(each.record for each in entrants),
        against=plan.against,
        ranking=plan.rules.ranking,
        suite=plan.suite.name,
        size_limit=SIZE_LIMIT,
        settings=plan.request.to_json(),
        absent={name: _in_brief(error) for name, error in absent.items()},
        order=tuple(order) if plan.request.until_decided else (),
        copies=max(1, plan.scrambles),
        first_phase=first_phase,
        students=plan.students,
        traits={plan.track.name: plan.track.traits},
    )


def _in_brief(error: HacklabError) -> str:
    return str(error).partition("\n")[0]
