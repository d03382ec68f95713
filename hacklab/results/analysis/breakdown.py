"""Where a difference between two solvers comes from. These figures describe; they test nothing."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from hacklab.results.analysis.grid import Labels, Numbers, grouped
from hacklab.results.analysis.inference import Floats
from hacklab.results.analysis.pairing import Pairing

EXTREMES = 5
NOTICEABLE = 1.05


@dataclass(frozen=True)
class Slice:
    """The speed-up on some of the instances."""

    name: str
    speedup: float
    instances: int


@dataclass(frozen=True)
class Explanation:
    # On the pairs that both solved, as the solver's figure over the other's.
    conflicts: float | None
    cost_per_conflict: float | None
    same_search: bool  # Both needed the same number of conflicts, every time.
    by_status: list[Slice]
    by_category: list[Slice]
    by_family: list[Slice]
    gains: list[Slice]  # Single instances, the largest first.
    losses: list[Slice]
    only_solver: list[str]  # Instances that it solved in some scramble, and the other in none.
    only_against: list[str]
    neither: int  # Pairs in which both runs went unsolved.
    both: int  # Pairs in which both were solved.
    changed_counters: list[str]  # Those of the two whose counters cannot be believed.

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


def explain(pairing: Pairing) -> Explanation:
    grid, pairs = pairing.grid, pairing.pairs
    instances, gains = pairing.instance_gains()
    units = pairing.units(instances)
    both = grid.solvers[pairing.row], grid.solvers[pairing.against]
    order = np.argsort(gains, kind="stable")
    ours, theirs = grid.solved[pairing.row], grid.solved[pairing.against]
    we_can, they_can = (grid.by_instance(side * 1.0, pairs)[1] > 0 for side in (ours, theirs))

    def singly(places: Numbers) -> list[Slice]:
        return [Slice(grid.names[instances[i]], float(np.exp(gains[i])), 1) for i in places]

    return Explanation(
        *_work(pairing),
        by_status=_slices(grid.statuses, instances, units, gains),
        by_category=_slices(grid.categories, instances, units, gains),
        by_family=_slices(grid.families, instances, units, gains),
        gains=[each for each in singly(order[::-1][:EXTREMES]) if each.speedup >= NOTICEABLE],
        losses=[each for each in singly(order[:EXTREMES]) if each.speedup <= 1 / NOTICEABLE],
        only_solver=sorted(grid.names[i] for i in instances[we_can & ~they_can].tolist()),
        only_against=sorted(grid.names[i] for i in instances[they_can & ~we_can].tolist()),
        neither=int(pairing.unsolved.sum()),
        changed_counters=[each.name for each in both if each.changes_counters],
        both=int((pairs & ours & theirs).sum()),
    )


def _work(pairing: Pairing) -> tuple[float | None, float | None, bool]:
    """Time is conflicts times the cost of each; this takes the two factors apart."""
    grid, both = pairing.grid, [pairing.row, pairing.against]
    counted = (grid.solved[both] & (grid.conflicts[both] > 0) & (grid.time[both] > 0)).all(axis=0)
    pairs = pairing.pairs & counted
    # Conflicts summed over several cores say nothing about what one costs in wall time.
    if not pairs.any() or grid.conditions.cores > 1:
        return None, None, False

    def ratio(values: Floats) -> float:
        ours, theirs = np.log(np.where(pairs, values[both], 1))
        return float(np.exp(pairing.by_unit(ours - theirs, pairs).mean()))

    conflicts = ratio(grid.conflicts)
    same = np.array_equal(*grid.conflicts[both][:, pairs])
    return conflicts, ratio(grid.time) / conflicts, same


def _slices(labels: Labels, instances: Numbers, units: Numbers, gains: Floats) -> list[Slice]:
    """Within a slice each unit counts once, as it does in the speed-up that the slices explain."""
    groups = labels.of[instances]
    slices = []
    for group, name in enumerate(labels.names):
        inside = groups == group
        if name and inside.any():
            gain = grouped(units[inside], gains[inside])[1].mean()
            slices.append(Slice(name, float(np.exp(gain)), int(inside.sum())))
    return sorted(slices, key=lambda each: -each.speedup)
