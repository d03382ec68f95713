"""The runs that are still to be made, handed out as slots come free."""

import itertools
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hacklab.lab.bench.plan import ScrambledInstance
from hacklab.results.run import Run

LAST_FORMULAS_PER_SLOT = 4


class Task(NamedTuple):
    formula: ScrambledInstance
    solver_ids: tuple[str, ...]


class RunQueue:
    """Tasks in the plan's order, but the last few longest first, so that no core waits long.

    With `split`, a formula's runs go out one by one, next to each other.
    """

    def __init__(self, tasks: Iterable[Task], slots: int, *, split: bool, in_order: bool) -> None:
        self._waiting = deque(task for task in tasks if task.solver_ids)
        self._last = 0 if in_order else LAST_FORMULAS_PER_SLOT * slots
        self._split = split
        self._seconds: dict[str, float] = {}
        self.runs = sum(len(task.solver_ids) for task in self._waiting)

    def learn(self, run: Run) -> None:
        instance = run.key.instance_id
        self._seconds[instance] = max(run.wall + run.check_time, self._seconds.get(instance, 0))

    def __iter__(self) -> Iterator[Task]:
        while self._waiting:
            task = self._waiting[0]
            if len(self._waiting) <= self._last:
                task = max(self._waiting, key=self._expected)
            self._waiting.remove(task)
            if self._split:
                yield from (Task(task.formula, (solver_id,)) for solver_id in task.solver_ids)
            else:
                yield task

    def _expected(self, task: Task) -> float:
        return self._seconds.get(task.formula.instance.id, float("inf"))


class Slots:
    """Numbers the tasks under way from 0, so that a screen can give each slot a line."""

    def __init__(self) -> None:
        self._taken: set[int] = set()

    def take(self) -> int:
        number = next(each for each in itertools.count() if each not in self._taken)
        self._taken.add(number)
        return number

    def free(self, number: int) -> None:
        self._taken.discard(number)
