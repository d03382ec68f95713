"""Which stored runs may stand in for those that a bench wants."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from hacklab.results.drift import PROBES
from hacklab.results.records import Bench
from hacklab.results.run import Run, RunKey
from hacklab.results.store import Store


def anywhere(key: RunKey) -> RunKey:
    """The key of a run that is wanted, whichever host makes it."""
    return key._replace(host="")


def interrupted(bench: Bench, benches: Sequence[Bench]) -> Bench | None:
    """The last bench, if it did not finish and `bench` asks for the same."""

    def question(each: Bench) -> Bench:
        settings = {**each.settings, "fresh": False, "jobs": None}
        return replace(each, command="", settings=settings, id=0, started=0.0)

    return benches[0] if benches and question(benches[0]) == question(bench) else None


def timed_together(
    store: Store, benches: Iterable[Bench], wanted: Collection[RunKey], host: str | None
) -> dict[RunKey, Run]:
    """Runs from benches that had all these solvers, which are fair pairs however old they are.

    A cell comes from one bench and host. With no `host` to finish it on, it has to be whole.
    """
    ids = {key.solver_id for key in wanted}
    best: dict[tuple[object, ...], list[Run]] = {}
    for bench in benches:
        if sum(map(len, best.values())) == len(wanted):
            break
        if not ids <= {solver.id for solver in bench.solvers}:
            continue
        cells: dict[tuple[object, ...], dict[str, Run]] = defaultdict(dict)
        for run in store.runs_of(bench.id):
            if anywhere(run.key) in wanted and host in (None, run.key.host):
                cells[run.key[1:]][run.key.solver_id] = run
        for (*cell, _), runs in cells.items():
            if (host or len(runs) == len(ids)) and len(runs) > len(best.get(tuple(cell), ())):
                best[tuple(cell)] = list(runs.values())
    return {anywhere(run.key): run for runs in best.values() for run in runs}


def timed_apart(store: Store, wanted: Iterable[RunKey], host: str) -> list[list[Run]]:
    """This host's other runs, in batches of one solver and one bench that are worth re-timing."""
    origins = store.origins()
    batches = defaultdict(list)
    for run in store.find(key._replace(host=host) for key in wanted).values():
        batches[run.key.solver_id, origins.get(run.id)].append(run)
    return [batch for batch in batches.values() if len(batch) > PROBES]
