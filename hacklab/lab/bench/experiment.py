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
from hacklab.lab.entrants import Entrant, build_all
from hacklab.lab.events import BenchStarted, Event, Finished, Notice, Provisional, RunEnded
from hacklab.lab.home import Home
from hacklab.lab.job import this_host
from hacklab.lab.phase import Phase, Site
from hacklab.lab.plan import Plan
from hacklab.results.history import outcome_of_bench
from hacklab.results.outcome import Outcome
from hacklab.results.ranking import Standing, finalists
from hacklab.results.records import Bench
from hacklab.running.cores import usable_cores
from hacklab.solvers.size import SIZE_LIMIT

SECONDS_BETWEEN_LOOKS = 2.0
SHARE_FOR_LOOKS = 0.01  # Of the time, so that provisional results do not disturb timed runs.


class Experiment:
    """Iterate over it once for its events, or call `wait`. `cancel` works from any thread.

    Leaving the loop, or the `with` block, cancels it. Every finished run is stored by then.
    """

    def __init__(self, plan: Plan, home: Home) -> None:
        self.plan, self._home = plan, home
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
                    with self._home.store() as store:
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
                Finished(_carry_out(self.plan, self._home, self._queue.put, self._cancel))
            )
        except BaseException as error:
            self._queue.put(error)


def _carry_out(plan: Plan, home: Home, emit: Callable[[Event], object], cancel: Flag) -> Outcome:
    def notify(text: str) -> None:
        emit(Notice(text))

    for text in plan.notices:
        notify(text)
    with ExitStack() as stack:
        folder = stack.enter_context(scratch())
        store = stack.enter_context(home.store())
        executor = stack.enter_context(closing(home.executor(plan.request, plan.conditions.cores)))
        entrants, absent = build_all(plan, home.resolver(plan.request.external), emit, cancel)
        distinct = _distinct(entrants, notify)
        if plan.request.scheduler:
            host = None
            solvers = {each.solver.id: each.shipped(executor, folder) for each in distinct}
        else:
            host, solvers = this_host().id, {each.solver.id: each.here for each in distinct}
            if plan.conditions.proofs and any(each.solver.writes_proofs for each in distinct):
                home.settings.checker.prepare()
            _warn_of_crowding(executor.slots, plan.conditions.cores, notify)
        checker, hidden = home.settings.checker, (home.state,)
        site = Site(executor, host, solvers, checker, hidden, store, emit, cancel)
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
    order = dict.fromkeys(cell.instance.id for cell in plan.cells)
    return Bench(
        command=replace(plan.request, fresh=False).command_line,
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
    )


def _in_brief(error: HacklabError) -> str:
    return str(error).partition("\n")[0]
