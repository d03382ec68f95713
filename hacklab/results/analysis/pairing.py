"""The pairs of runs that two solvers made side by side, and the units that they count as."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hacklab.results.analysis.grid import Flags, Grid, Numbers, grouped
from hacklab.results.analysis.inference import Floats, fewest_units


@dataclass(frozen=True)
class Sample:
    """What the pairs show about each instance that has any."""

    instances: Numbers
    gains: Floats  # The mean over its pairs.
    weights: Floats  # Its share in the speed-up. They sum to 1, and each unit has as much.
    scrambles: Numbers
    variances: Floats  # Between its scrambles; 0 if it has only one.
    ties: Floats  # The share of its pairs that were too short to time, or that neither solved.

    def variances_of_gains(self, mean: float) -> Floats:
        """With one scramble, all that sets an instance apart from the mean counts as luck."""
        lone = (self.gains - mean) ** 2
        return np.where(self.scrambles > 1, self.variances / self.scrambles, lone)


@dataclass(frozen=True)
class Pairing:
    grid: Grid
    row: int
    against: int
    pairs: Flags  # The grid's columns that count.
    by_family: bool
    short_as_ties: bool = False

    @classmethod
    def of(cls, grid: Grid, row: int, against: int) -> "Pairing":
        """The units are families, if there are enough of them for any result to be conclusive."""
        pairs = grid.present[row] & grid.present[against]
        found = np.flatnonzero(np.bincount(grid.families.of[grid.instance[pairs]]))
        named = sum(bool(grid.families.names[family]) for family in found.tolist())
        return cls(grid, row, against, pairs, named >= fewest_units(grid.rivals))

    @cached_property
    def gains(self) -> Floats:
        """For each pair, the log of how many times cheaper the solver's run was."""
        gains = self.grid.log_cost[self.against] - self.grid.log_cost[self.row]
        return np.asarray(gains * ~self.short if self.short_as_ties else gains)

    @cached_property
    def short(self) -> Flags:
        """The pairs in which both runs were too short to time."""
        return np.asarray(self.pairs & self.grid.short[self.row] & self.grid.short[self.against])

    @cached_property
    def unsolved(self) -> Flags:
        """The pairs that neither side solved."""
        solved = self.grid.solved
        return np.asarray(self.pairs & ~solved[self.row] & ~solved[self.against])

    def instance_gains(self) -> tuple[Numbers, Floats]:
        return self.grid.by_instance(self.gains, self.pairs)

    @cached_property
    def scramble_gains(self) -> tuple[Numbers, Floats]:
        """For each scramble, its instance's place in the sample, and its gain.

        A scramble that was run again counts once, since a repeat shows only the clock's noise.
        """
        grid = self.grid
        scrambles, gains = grouped(grid.scramble[self.pairs], self.gains[self.pairs])
        return np.unique(grid.instance_of_scramble[scrambles], return_inverse=True)[1], gains

    @cached_property
    def sample(self) -> Sample:
        instances, gains = self.instance_gains()
        units = self.units(instances)
        sizes = np.bincount(units)
        weights = 1 / (np.count_nonzero(sizes) * sizes[units])
        place, each = self.scramble_gains
        scrambles = np.bincount(place)
        squares = np.bincount(place, (each - gains[place]) ** 2)
        ties = self.grid.by_instance((self.short | self.unsolved).astype(float), self.pairs)[1]
        return Sample(instances, gains, weights, scrambles, squares / (scrambles - 1).clip(1), ties)

    def units(self, instances: Numbers) -> Numbers:
        """The unit of each instance. One that has no family stands alone."""
        if not self.by_family:
            return instances
        families = self.grid.families
        family = families.of[instances]
        nameless = np.array([not name for name in families.names])[family]
        return np.where(nameless, len(families.names) + instances, family)

    def by_unit(self, values: Floats, pairs: Flags) -> Floats:
        instances, means = self.grid.by_instance(values, pairs)
        return grouped(self.units(instances), means)[1]

    def speedup(self) -> float:
        return float(np.exp(self.by_unit(self.gains, self.pairs).mean()))
