"""Which stored runs may stand in for those that a bench wants. All the rules for that are here."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from hacklab.common.words import Verdict
from hacklab.lab.bench.resources import Resources
from hacklab.results.analysis.grid import FLOOR
from hacklab.results.records import Bench
from hacklab.results.run import DISK_LIMIT, UNDECIDED_CHECK, Run, RunKey
from hacklab.results.store.store import Store

PROBES = 4  # How many stored runs are made again, to see whether the machine times as it did.
IDEAL_SECONDS = 0.7  # For one of those: long enough to time, short enough not to be waited for.
TOLERANCE = 1.05


def anywhere(key: RunKey) -> RunKey:
    """The key of a run that is wanted, whichever host makes it."""
    return key._replace(host="")


def interrupted(bench: Bench, benches: Sequence[Bench]) -> Bench | None:
    """The last bench, if it did not finish and `bench` asks for the same."""

    def question(each: Bench) -> Bench:
        given = {**each.settings, "fresh": None, "jobs": None}
        settings = {name: value for name, value in given.items() if value is not None}
        return replace(each, command="", suite="", settings=settings, traits={}, id=0, started=0.0)

    return benches[0] if benches and question(benches[0]) == question(bench) else None


def deserves_another_try(run: Run, resources: Resources) -> bool:
    """Whether the run could not be judged for lack of something that the lab now has more of."""
    conditions = run.key.conditions
    if run.verdict in (Verdict.VERIFIED, Verdict.WRONG):
        return False
    if limit := run.extras.get(DISK_LIMIT):
        return bool(resources.disk_limit(conditions) > limit)
    if (then := run.extras.get(UNDECIDED_CHECK)) is None:
        return run.check_time > 0  # Release 0.1.0 did not note what its checker had.
    now = resources.for_check(conditions)
    new, old = now["memory_mb"], then["memory_mb"]
    more_memory = new != old and (None in (new, old) or new > old)
    return bool(
        now["program"] != then["program"] or now["seconds"] > then["seconds"] or more_memory
    )


@dataclass(frozen=True)
class StoredRuns:
    store: Store
    resources: Resources
    host: str | None
    """None on a cluster, where a run's host is known only afterwards."""

    def timed_together(
        self, benches: Iterable[Bench], wanted: Collection[RunKey]
    ) -> dict[RunKey, Run]:
        """Runs from benches that had all these solvers, which are fair pairs however old they are.

        The runs of one formula come from one bench and one host. On a cluster all of them must
        be there, since the rest could not be made on that host.
        """
        ids = {key.solver_id for key in wanted}
        best: dict[tuple[object, ...], list[Run]] = {}
        for bench in benches:
            if sum(map(len, best.values())) == len(wanted):
                break
            if not ids <= {solver.id for solver in bench.solvers}:
                continue
            groups: dict[tuple[object, ...], dict[str, Run]] = defaultdict(dict)
            for run in self.store.runs_of(bench.id):
                if anywhere(run.key) in wanted and self._stands(run):
                    groups[run.key[1:]][run.key.solver_id] = run
            for (*formula, _host), runs in groups.items():
                can_finish = self.host or len(runs) == len(ids)
                if can_finish and len(runs) > len(best.get(tuple(formula), ())):
                    best[tuple(formula)] = list(runs.values())
        return {anywhere(run.key): run for runs in best.values() for run in runs}

    def timed_apart(self, wanted: Collection[RunKey]) -> list[list[Run]]:
        """This host's other runs, by solver and bench. A batch is reused if it shows no `drift`."""
        if self.host is None or not wanted:
            return []
        origins = self.store.origins()
        batches = defaultdict(list)
        for run in self.store.find(key._replace(host=self.host) for key in wanted).values():
            if self._stands(run):
                batches[run.key.solver_id, origins.get(run.id)].append(run)
        return [batch for batch in batches.values() if len(batch) > PROBES]

    def probably_reused(self, wanted: Collection[RunKey]) -> set[RunKey]:
        """The keys of the runs that need not be made, if none turns out to have drifted."""
        together = self.timed_together(self.store.benches(), wanted)
        apart = self.timed_apart([key for key in wanted if key not in together])
        return {*together, *(anywhere(run.key) for batch in apart for run in batch)}

    def _stands(self, run: Run) -> bool:
        return self.host in (None, run.key.host) and not deserves_another_try(run, self.resources)


@dataclass(frozen=True)
class Drift:
    ratio: float | None  # Today's times over the stored ones; None if no pair could be timed.
    drifted: bool


def probes(stored: Iterable[Run]) -> list[Run]:
    """The few stored runs to make again."""
    solved = [run for run in stored if run.solved]
    return sorted(solved, key=lambda run: abs(_log_time(run) - math.log(IDEAL_SECONDS)))[:PROBES]


def drift(pairs: Iterable[tuple[Run, Run]]) -> Drift:
    """Judge (stored, made again) pairs. Whatever leaves a doubt counts as drift."""
    pairs = list(pairs)
    if not pairs or not all(_same_work(old, new) for old, new in pairs):
        return Drift(None, drifted=True)
    # Pairs under the floor always agree, and would water down those that do not.
    timed = [(old, new) for old, new in pairs if max(old.time, new.time) > FLOOR] or pairs
    ratio = math.exp(fmean(_log_time(new) - _log_time(old) for old, new in timed))
    return Drift(ratio, drifted=not 1 / TOLERANCE <= ratio <= TOLERANCE)


def _same_work(old: Run, new: Run) -> bool:
    return old.key == new.key and old.solved and new.solved and old.signature == new.signature


def _log_time(run: Run) -> float:
    return math.log(max(run.time, FLOOR))
