"""Runs laid out in a table, so that every figure compares like with like.

A row is a solver. A column is one scramble of one instance on one host, and times are compared
only within a column.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hacklab.common.traits import Traits
from hacklab.common.words import Answer, Verdict
from hacklab.results.analysis.inference import Floats
from hacklab.results.records import SolverRecord
from hacklab.results.run import Conditions, Run

Flags = NDArray[np.bool_]
Numbers = NDArray[np.intp]

FLOOR = 0.1  # Seconds. Shorter runs time start-up and the clock, not the search.
SHORT_SECONDS = 2 * FLOOR


@dataclass(frozen=True)
class Labels:
    """A name for each instance, as an index into the distinct names."""

    names: list[str]
    of: Numbers

    @classmethod
    def numbering(cls, labels: Sequence[str]) -> "Labels":
        names = sorted(set(labels))
        number = {name: index for index, name in enumerate(names)}
        return cls(names, np.array([number[label] for label in labels], dtype=np.intp))


class Grid:
    """Each array holds one fact about every run."""

    def __init__(
        self,
        solvers: Sequence[SolverRecord],
        runs: Sequence[Run],
        conditions: Conditions,
        traits: Traits,
    ) -> None:
        self.solvers, self.conditions, self.traits = solvers, conditions, traits
        self.row = {solver.name: row for row, solver in enumerate(solvers)}
        self.rivals = len({solver.id for solver in solvers}) - 1  # Copies of one count once.
        columns, rows = _lay_out(solvers, runs)
        self.runs = [run for row in rows for run in row.values()]
        places = np.array([column for row in rows for column in row], dtype=np.intp)
        self._places = np.repeat(np.arange(len(rows)), [len(row) for row in rows]), places
        self._shape = len(rows), len(columns)

        # Sorted, so that no figure depends on the order in which runs happened to end.
        self.instance_ids = sorted({column[0] for column in columns})
        number = {instance: index for index, instance in enumerate(self.instance_ids)}
        self.instance = np.array([number[column[0]] for column in columns], dtype=np.intp)
        self.scramble, self.instance_of_scramble = _scrambles(columns, self.instance)
        newest = {run.key.instance_id: run for run in runs}
        self._examples = [newest[instance] for instance in self.instance_ids]

        self.index = self._spread(range(1, len(self.runs) + 1)).astype(np.intp) - 1
        self.present: Flags = self.index >= 0
        self.cpu = self._spread([run.cpu for run in self.runs])
        self.wall = self._spread([run.wall for run in self.runs])
        self.conflicts = self._spread([run.signature.get("conflicts", 0) for run in self.runs])
        self._verdicts = self._spread([_CODES[run.verdict] for run in self.runs])
        self.stands = self.having(Verdict.VERIFIED) | self.having(Verdict.UNVERIFIED)
        self.answered = self.stands & (self._spread([run.definitive for run in self.runs]) > 0)
        self.time = self.wall if conditions.wall_clock else self.cpu
        self.solved = self.answered & (self.time <= conditions.timeout)
        self.short = self.solved & (self.time < SHORT_SECONDS)
        self.penalised = np.where(self.solved, self.time, 2 * conditions.timeout)
        self.log_cost = np.log(np.maximum(self.penalised, FLOOR))

    def having(self, verdict: Verdict) -> Flags:
        return np.equal(self._verdicts, _CODES[verdict])

    def runs_where(self, row: int, columns: Flags) -> list[Run]:
        return [self.runs[index] for index in self.index[row, columns & self.present[row]].tolist()]

    def by_instance(self, values: Floats, columns: Flags) -> tuple[Numbers, Floats]:
        """The instances that have any of these columns, and the mean value on each."""
        return grouped(self.instance[columns], values[columns])

    @cached_property
    def names(self) -> list[str]:
        return [run.instance for run in self._examples]

    @cached_property
    def families(self) -> Labels:
        return Labels.numbering([run.family for run in self._examples])

    @cached_property
    def categories(self) -> Labels:
        return Labels.numbering([run.category for run in self._examples])

    @cached_property
    def statuses(self) -> Labels:
        """SAT, UNSAT, or nothing where no answer stands."""
        words = {Answer.SAT: "SAT", Answer.OPTIMUM: "SAT", Answer.UNSAT: "UNSAT"}
        standing = (self.runs[index] for index in self.index[self.stands].tolist())
        known = {run.key.instance_id: words[run.answer] for run in standing if run.answer in words}
        return Labels.numbering([known.get(instance, "") for instance in self.instance_ids])

    def _spread(self, values: Sequence[float]) -> Floats:
        table = np.zeros(self._shape)
        table[self._places] = values
        return table


_CODES = {verdict: code for code, verdict in enumerate(Verdict, start=1)}
_Column = tuple[str, int, int, str]


def _lay_out(
    solvers: Sequence[SolverRecord], runs: Sequence[Run]
) -> tuple[list[_Column], list[dict[int, Run]]]:
    """The columns, and each solver's run in each: its last, unless an earlier one was wrong."""
    columns: dict[_Column, int] = {}
    by_id: dict[str, dict[int, Run]] = {solver.id: {} for solver in solvers}
    for run in runs:
        solver_id, instance_id, scramble, seed, _, host = run.key
        column = columns.setdefault((instance_id, scramble, seed, host), len(columns))
        row = by_id[solver_id]
        if column not in row or row[column].verdict is not Verdict.WRONG:
            row[column] = run
    rows = [
        {
            column: run if run.solver == solver.name else replace(run, solver=solver.name)
            for column, run in by_id[solver.id].items()
        }
        for solver in solvers
    ]
    return list(columns), rows


def _scrambles(columns: Sequence[_Column], instance: Numbers) -> tuple[Numbers, Numbers]:
    """A number for each column's scramble, whatever its host and seed, and each one's instance."""
    seeds = np.unique([column[1] for column in columns], return_inverse=True)[1]
    keys = instance * (len(columns) + 1) + seeds
    _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
    return numbers, instance[first]


def grouped(groups: Numbers, values: Floats) -> tuple[Numbers, Floats]:
    """The groups that occur, and the mean value in each."""
    sizes = np.bincount(groups)
    found = np.flatnonzero(sizes)
    return found, np.bincount(groups, values)[found] / sizes[found]
