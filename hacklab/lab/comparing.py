"""Questions put to the stored runs alone."""

import math
import os
from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from hacklab.common.errors import HacklabError, InputError
from hacklab.common.words import Ranking
from hacklab.lab.home import Home, log
from hacklab.lab.job import this_host
from hacklab.results.history import outcome_of_solvers
from hacklab.results.outcome import Outcome
from hacklab.results.records import Bench, SolverRecord
from hacklab.results.run import Run
from hacklab.results.store import Store
from hacklab.solvers.spelling import BASE
from hacklab.suites.suite import load_suites


class _WithRevisions(Store):
    """A store in which what was benched as `lbd` also answers to `lbd@3`, if that is asked for."""

    def __init__(self, path: Path, asked: Collection[str]) -> None:
        super().__init__(path)
        self._asked = asked

    def benches(self) -> list[Bench]:
        return [self._with_aliases(bench) for bench in super().benches()]

    def _with_aliases(self, bench: Bench) -> Bench:
        aliases = [replace(solver, name=_lasting_name(solver)) for solver in bench.solvers]
        new = [one for one in aliases if one.name in self._asked and one.name not in _names(bench)]
        return replace(bench, solvers=(*bench.solvers, *new))


def compare(
    home: Home,
    solvers: Sequence[str],
    against: str | None,
    suites: Sequence[str],
    timeout: float | None,
    ranking: Ranking | None,
) -> Outcome:
    require_results(home)
    wanted = {one.id for one in load_suites(suites, home.root).instances} if suites else None

    def keep(run: Run) -> bool:
        in_suite = wanted is None or run.key.instance_id in wanted
        return in_suite and timeout in (None, run.key.conditions.timeout)

    narrowed = bool(suites or timeout)
    with _WithRevisions(home.results, {*solvers, against or BASE}) as store:
        benches = store.benches()
        names = [name for text in solvers for name in _stored_names(text, benches)]
        if benches and not names and (against or narrowed or ranking):
            names = _names(benches[0])
        against = against or _usual_against(names, benches)
        outcome = outcome_of_solvers(
            store, names, against, ranking=ranking, keep=keep if narrowed else None
        )
    _warn_of_edits(home, outcome.bench)
    return outcome


def require_results(home: Home) -> None:
    if not home.results.exists():
        raise InputError("no runs are stored in this lab yet.", "Start with `hacklab bench lbd`.")


def base_times(home: Home) -> dict[str, float]:
    """The base's mean seconds on this host by instance id; infinite if it never gave an answer."""
    if not home.results.exists():
        return {}
    base, host = home.resolver().resolve(BASE, build=False), this_host().id
    solved: dict[str, list[float]] = defaultdict(list)
    with home.store() as store:
        for run in store.runs([base.id]):
            if run.key.host == host:
                solved[run.key.instance_id] += [run.time] * run.solved
    return {instance: fmean(times) if times else math.inf for instance, times in solved.items()}


def _lasting_name(solver: SolverRecord) -> str:
    _, colon, options = solver.name.partition(":")
    return "+".join(solver.parts) + colon + options if solver.parts else solver.name


def _names(bench: Bench) -> list[str]:
    return [*(solver.name for solver in bench.solvers), *bench.absent]


def _stored_names(text: str, benches: Sequence[Bench]) -> list[str]:
    """A folder stands for the hack files in it that were last benched."""
    folder = os.path.normpath(text) + os.sep
    for bench in benches:
        if text in _names(bench):
            break
        if bench.first_phase is None and (
            inside := [name for name in _names(bench) if name.startswith(folder)]
        ):
            return inside
    return [text]


def _usual_against(names: Sequence[str], benches: Sequence[Bench]) -> str:
    """Whatever these solvers were last benched against."""
    if BASE in names:
        return BASE
    return next((bench.against for bench in benches if {*names} & {*_names(bench)}), BASE)


def _warn_of_edits(home: Home, bench: Bench) -> None:
    for record in bench.solvers:
        with suppress(HacklabError):
            if record.parts and home.shelf.patched(record.name).diff != record.diff.encode():
                revision = _lasting_name(record)
                log.warning(
                    "%s has changed since these runs, which are %s's.", record.name, revision
                )
