"""What a comparison must not take a solver's word for."""

from dataclasses import replace

from hacklab.common.words import Verdict
from hacklab.results.records import Bench
from hacklab.results.run import Run


def without_false_counters(runs: list[Run], bench: Bench) -> list[Run]:
    """The runs, less the counters of hacks that change how those are printed."""
    ids = {solver.id for solver in bench.solvers if solver.changes_counters}
    if not ids:
        return runs
    return [
        replace(run, signature={}, counters={}) if run.key.solver_id in ids else run for run in runs
    ]


def without_old_bluffs(runs: list[Run], bench: Bench) -> list[Run]:
    """Release 0.1.0 stored a hack's unchecked UNSAT as solved. Later ones mark it as it ends."""
    ids = {solver.id for solver in bench.solvers if solver.size is not None}
    if bench.traits or not ids:
        return runs
    ids |= {solver.id for solver in bench.solvers if solver.name == "base"}

    def is_bluff(run: Run) -> bool:
        conditions = run.key.conditions
        is_owed = conditions.proofs and bench.traits_of(conditions.track).certified
        return is_owed and run.key.solver_id in ids

    return [
        replace(run, definitive=False)
        if run.verdict is Verdict.UNVERIFIED and is_bluff(run)
        else run
        for run in runs
    ]
