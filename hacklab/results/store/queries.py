"""Outcomes from the store alone: of one earlier bench, or of all that some solvers have run."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from hacklab.common.errors import InputError, unknown_name
from hacklab.common.words import Conclusion, Ranking, Verdict
from hacklab.results.analysis.ranking import two_phases
from hacklab.results.analysis.warnings import Background
from hacklab.results.outcome import Outcome, analyse
from hacklab.results.records import Bench, SolverRecord
from hacklab.results.run import Run
from hacklab.results.store.store import Store
from hacklab.results.strict_json import in_bulk

_PROBLEM = slice(1, -1)  # Of a key, all but the solver and the host.


def no_results() -> InputError:
    return InputError("no runs are stored in this lab yet.", "Start with `hacklab bench lbd`.")


def outcome_of_bench(store: Store, number: int) -> Outcome:
    """What one bench showed. A second phase comes ranked together with its first."""
    bench = store.bench(number)
    background = Background(
        hosts=store.hosts(),
        reused=store.reused_in(number),
        tried_before=_tried_before(bench, store.benches()),
        wrong=store.wrong_runs(solver.id for solver in bench.solvers),
    )
    outcome = analyse(bench, store.runs_of(number), background)
    if bench.first_phase is None:
        return outcome
    return _after(outcome_of_bench(store, bench.first_phase), outcome)


def outcome_of_solvers(
    store: Store,
    names: Sequence[str],
    against: str = "base",
    *,
    ranking: Ranking | None = None,
    keep: Callable[[Run], bool] | None = None,
) -> Outcome:
    """What all stored runs (or those to `keep`) show about these solvers, as last benched.

    With no names, it is the outcome of the last bench.
    """
    benches = with_revisions(store.benches(), {*names, against})
    if not benches:
        raise no_results()
    if not names:
        return outcome_of_bench(store, benches[0].id)
    bench = _question(benches, [name for name in dict.fromkeys(names) if name != against], against)
    with in_bulk():
        runs = store.runs(solver.id for solver in bench.solvers)
        runs = _relevant(bench, [run for run in runs if keep(run)] if keep else runs)
        if not runs and not bench.absent:
            raise InputError(
                f"no stored run of {', '.join(names)} matches.",
                "Bench first, or leave out the options that narrow the choice.",
            )
        origins = store.origins()
        if bench.order and not {run.key.instance_id for run in runs} <= set(bench.order):
            bench = replace(bench, order=())
        apart = _timed_apart(bench, runs, benches, origins)
        runs = _preferring_neighbours(runs, apart)
        background = Background(store.hosts(), apart, _tried_before(bench, benches))
        outcome = analyse(replace(bench, ranking=ranking or bench.ranking), runs, background)
        used = {origins.get(run.id) for run in outcome.runs}
    sources = [each for each in benches if each.id in used]
    return replace(outcome, bench=_credited(outcome.bench, sources), pooled=True)


def with_revisions(benches: list[Bench], asked: Collection[str]) -> list[Bench]:
    """The benches, with what ran as `lbd` also answering to `lbd@3` if that is asked for."""

    def with_aliases(bench: Bench) -> Bench:
        aliases = [replace(solver, name=solver.lasting_name) for solver in bench.solvers]
        new = [one for one in aliases if one.name in asked and not _record(bench, one.name)]
        return replace(bench, solvers=(*bench.solvers, *new))

    return list(map(with_aliases, benches))


def _question(benches: list[Bench], names: list[str], against: str) -> Bench:
    """A bench that sets these solvers against one another, modelled on the last to name any."""
    homes = {name: _last_naming(benches, name) for name in names or [against]}
    latest = max(homes.values(), key=lambda bench: bench.id)
    homes = {against: _last_naming([latest, *benches], against), **homes}
    records = {name: _record(home, name) for name, home in homes.items()}
    ids = {record.id for record in records.values() if record}
    related = [bench for bench in benches if any(solver.id in ids for solver in bench.solvers)]
    return replace(
        latest,
        traits={track: own for bench in related[::-1] for track, own in bench.traits.items()},
        solvers=tuple(record for record in records.values() if record),
        against=against,
        absent={name: homes[name].absent[name] for name in homes if records[name] is None},
        first_phase=None,
        finished=all(home.finished for home in homes.values()),
    )


def _record(bench: Bench, name: str) -> SolverRecord | None:
    return next((solver for solver in bench.solvers if solver.name == name), None)


def _last_naming(benches: list[Bench], name: str) -> Bench:
    for bench in benches:
        if _record(bench, name) or name in bench.absent:
            return bench
    known = {solver.name for bench in benches for solver in bench.solvers}
    hint = unknown_name("solver", name, known).remedy
    raise InputError(f"no runs of {name!r} are stored.", f"{hint} Or bench it first.".strip())


def _hack_ids(bench: Bench) -> set[str]:
    return {solver.id for solver in bench.solvers if solver.name != bench.against}


def _relevant(bench: Bench, runs: list[Run]) -> list[Run]:
    """Without the base's runs for other hacks' benches, unless they were wrong."""
    hacks = _hack_ids(bench)
    if not hacks:
        return runs
    wanted = {run.key[_PROBLEM] for run in runs if run.key.solver_id in hacks}
    return [
        run
        for run in runs
        if run.key.solver_id in hacks or run.key[_PROBLEM] in wanted or run.verdict is Verdict.WRONG
    ]


def _timed_apart(
    bench: Bench, runs: list[Run], benches: list[Bench], origins: dict[int, int]
) -> frozenset[int]:
    """The runs that were made in a bench which had none of these hacks."""
    hacks = _hack_ids(bench)
    others = {each.id for each in benches if hacks.isdisjoint(s.id for s in each.solvers)}
    if not hacks or not others:
        return frozenset()
    return frozenset(run.id for run in runs if origins.get(run.id) in others)


def _preferring_neighbours(runs: list[Run], apart: frozenset[int]) -> list[Run]:
    """A base run that was timed beside the hack is a fairer match than a newer one that was not."""
    if not apart:
        return runs
    beside = {run.key for run in runs if run.id not in apart}
    return [
        run
        for run in runs
        if run.id not in apart or run.key not in beside or run.verdict is Verdict.WRONG
    ]


def _tried_before(bench: Bench, benches: list[Bench]) -> int:
    earlier = [each for each in benches if each.id < bench.id and each.suite == bench.suite]
    tried = {solver for each in earlier for solver in _hack_ids(each)}
    return len(tried - {solver.id for solver in bench.solvers})


def _credited(bench: Bench, sources: list[Bench]) -> Bench:
    """The bench with the commands and suites of all the benches that its hacks' runs came from."""
    hacks = _hack_ids(bench)
    own = [each for each in sources if not hacks or any(s.id in hacks for s in each.solvers)]
    own = own[::-1] or [bench]
    return replace(
        bench,
        command="\n".join(dict.fromkeys(each.command for each in own)),
        suite=", ".join(dict.fromkeys(each.suite for each in own if each.suite)),
    )


def _after(first: Outcome, second: Outcome) -> Outcome:
    """The second phase, with those whom the first left behind or found wrong."""
    out = {
        each.solver: each
        for each in first.comparisons
        if each.conclusion is Conclusion.DISQUALIFIED
    }
    comparisons = [each for each in second.comparisons if each.solver not in out]
    solvers = {solver.name: solver for solver in (*second.bench.solvers, *first.bench.solvers)}
    absent = {**first.bench.absent, **second.bench.absent}
    return replace(
        second,
        bench=replace(second.bench, solvers=tuple(solvers.values()), absent=absent),
        summary=two_phases(first.summary, second.summary),
        comparisons=[*comparisons, *out.values()],
    )
