"""Questions put to the stored runs alone."""

import math
import os
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from statistics import fmean

from hacklab.common.errors import HacklabError
from hacklab.common.words import Ranking
from hacklab.hacks.spelling import BASE
from hacklab.lab.bench.job import this_host
from hacklab.lab.context import Context, log
from hacklab.results.outcome import Outcome
from hacklab.results.records import Bench
from hacklab.results.run import Run
from hacklab.results.store.queries import no_results, outcome_of_solvers, with_revisions
from hacklab.suites.suite import load_suites


def compare(
    context: Context,
    solvers: Sequence[str],
    against: str | None,
    suites: Sequence[str],
    timeout: float | None,
    ranking: Ranking | None,
) -> Outcome:
    require_results(context)
    wanted = {one.id for one in load_suites(suites, context.root).instances} if suites else None

    def keep(run: Run) -> bool:
        in_suite = wanted is None or run.key.instance_id in wanted
        return in_suite and timeout in (None, run.key.conditions.timeout)

    narrowed = bool(suites or timeout)
    with context.store() as store:
        benches = with_revisions(store.benches(), [*solvers, against or BASE])
        names = [name for text in solvers for name in _stored_names(text, benches)]
        if benches and not names and (against or narrowed or ranking):
            names = _names(benches[0])
        against = against or usual_against(names, benches)
        outcome = outcome_of_solvers(
            store, names, against, ranking=ranking, keep=keep if narrowed else None
        )
    _warn_of_edits(context, outcome.bench)
    return outcome


def require_results(context: Context) -> None:
    if not context.results.exists():
        raise no_results()


def base_times(context: Context) -> dict[str, float]:
    """The base's mean seconds on this host by instance id; infinite if it never gave an answer."""
    if not context.results.exists():
        return {}
    base, host = context.resolver().resolve(BASE, build=False), this_host().id
    solved: dict[str, list[float]] = defaultdict(list)
    with context.store() as store:
        for run in store.runs([base.id]):
            if run.key.host == host:
                solved[run.key.instance_id] += [run.time] * run.solved
    return {instance: fmean(times) if times else math.inf for instance, times in solved.items()}


def _names(bench: Bench) -> list[str]:
    return [*(solver.name for solver in bench.solvers), *bench.absent]


def _stored_names(text: str, benches: Sequence[Bench]) -> list[str]:
    """A folder stands for the hack files in it that were last benched.

    A name that was benched only with `cores=` stands for those solvers.
    """
    folder = os.path.normpath(text) + os.sep
    for bench in benches:
        if text in _names(bench):
            break
        if bench.first_phase is None and (
            inside := [name for name in _names(bench) if name.startswith(folder)]
        ):
            return inside
    else:
        for bench in benches:
            if on_cores := [name for name in _names(bench) if name.startswith(f"{text}:cores=")]:
                return on_cores
    return [text]


def usual_against(names: Sequence[str], benches: Sequence[Bench]) -> str:
    """Whatever these solvers were last benched against."""
    if BASE in names:
        return BASE
    return next((bench.against for bench in benches if {*names} & {*_names(bench)}), BASE)


def _warn_of_edits(context: Context, bench: Bench) -> None:
    for record in bench.solvers:
        with suppress(HacklabError):
            if (
                record.parts
                and context.collection.patched(record.name).diff != record.diff.encode()
            ):
                revision = record.lasting_name
                log.warning(
                    "%s has changed since these runs, which are %s's.", record.name, revision
                )
