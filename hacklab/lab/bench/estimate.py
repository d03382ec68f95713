"""How long a plan will take, judged by the runs that are stored."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

from hacklab.lab.plan import Plan
from hacklab.results.run import Run
from hacklab.results.store import Store


@dataclass(frozen=True)
class Estimate:
    """For the runs that are not stored yet. Builds and a second phase come on top."""

    runs: int
    seconds: float | None
    """None if none of the solvers has run any of the instances here."""
    longest: float
    """If every run reaches the timeout."""


def estimate(plan: Plan, store: Store, host: str, slots: int) -> Estimate:
    ids = {solver.id for solver in plan.solvers.values()}
    past = [run for run in store.runs(ids) if run.key.host == host]
    stored = set() if plan.request.fresh else {run.key for run in past}
    missing = [
        cell.instance.id
        for cell in plan.cells
        for solver_id in ids
        if cell.key(solver_id, plan.conditions, host) not in stored
    ]
    timeout, wanted = plan.conditions.timeout, {one.id for one in plan.suite.instances}
    costs = defaultdict(list)
    for run in past:
        if run.key.instance_id in wanted:
            costs[run.key.instance_id].append(_cost(run, timeout))
    means = {instance: fmean(each) for instance, each in costs.items()}
    usual = fmean(means.values()) if means else 0.0
    seconds = sum(means.get(instance, usual) for instance in missing) / slots
    known = bool(means) or not missing
    return Estimate(len(missing), seconds if known else None, len(missing) * timeout / slots)


def _cost(run: Run, timeout: float) -> float:
    return run.time + run.check_time if run.solved and run.time <= timeout else timeout
