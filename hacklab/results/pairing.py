"""Two solvers on the cells that they share, and the units that those cells count as."""

from dataclasses import dataclass

import numpy as np

from hacklab.results.grid import Flags, Grid, Numbers, grouped
from hacklab.results.inference import Floats, fewest_units


@dataclass(frozen=True)
class Pairing:
    grid: Grid
    row: int
    against: int
    cells: Flags
    by_family: bool

    @classmethod
    def of(cls, grid: Grid, row: int, against: int) -> "Pairing":
        """The units are families, if there are enough of them for any result to be conclusive."""
        cells = grid.present[row] & grid.present[against]
        found = np.flatnonzero(np.bincount(grid.families.of[grid.instance[cells]]))
        named = sum(bool(grid.families.names[family]) for family in found.tolist())
        return cls(grid, row, against, cells, named >= fewest_units(len(grid.solvers) - 1))

    @property
    def gains(self) -> Floats:
        """For each cell, the log of how many times cheaper the solver's run was."""
        return np.asarray(self.grid.log_cost[self.against] - self.grid.log_cost[self.row])

    def instance_gains(self) -> tuple[Numbers, Floats]:
        return self.grid.by_instance(self.gains, self.cells)

    def units(self, instances: Numbers) -> Numbers:
        """The unit of each instance. One that has no family stands alone."""
        if not self.by_family:
            return instances
        families = self.grid.families
        family = families.of[instances]
        nameless = np.array([not name for name in families.names])[family]
        return np.where(nameless, len(families.names) + instances, family)

    def by_unit(self, values: Floats, cells: Flags) -> Floats:
        instances, means = self.grid.by_instance(values, cells)
        return grouped(self.units(instances), means)[1]

    def speedup(self) -> float:
        return float(np.exp(self.by_unit(self.gains, self.cells).mean()))
