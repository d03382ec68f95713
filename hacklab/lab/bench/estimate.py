"""How long a plan will take, judged by the runs that are stored."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

from hacklab.lab.bench.plan import Plan
from hacklab.lab.bench.reuse import StoredRuns
from hacklab.results.run import Run


@dataclass(frozen=True)
class Estimate:
    """For the runs that are not stored yet. Builds and a second phase come on top."""

    runs: int
    seconds: float | None
    """None if none of the solvers has run any of the instances here."""
    longest: float
    """If every run reaches the timeout."""


def estimate(plan: Plan, stored: StoredRuns, slots: int) -> Estimate:
    ids = {solver.id for solver in plan.solvers.values()}
    past = [run for run in stored.store.runs(ids) if run.key.host == stored.host]
    keys = {formula.key(each, plan.conditions, "") for formula in plan.formulas for each in ids}
    reused = set() if plan.request.fresh else stored.probably_reused(keys)
    missing = [key.instance_id for key in keys - reused]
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
