"""Scheduling: a job shop whose deadline is just too early for its machines' load. UNSAT."""

from dataclasses import dataclass
from itertools import combinations, pairwise

from hacklab.common.words import Answer
from hacklab.suites.dice import Dice
from hacklab.suites.formula import FALSE, TRUE, Formula
from hacklab.suites.generator import Generated

CATEGORY = "application"


@dataclass(frozen=True)
class Task:
    """Its start time is in the order encoding: one variable for each "no later than"."""

    machine: int
    length: int
    starts: list[int]

    def starts_by(self, time: int) -> int:
        return FALSE if time < 0 else self.starts[time] if time < len(self.starts) else TRUE


def generate(dice: Dice, *, jobs: int, machines: int, longest: int = 9) -> Generated:
    # Every machine gets the same lengths, which makes every seed about as hard.
    lengths = [1 + job * longest // jobs for job in range(jobs)]
    by_machine = [dice.shuffled(lengths) for _ in range(machines)]
    routes = [dice.shuffled(enumerate(job)) for job in zip(*by_machine, strict=True)]
    deadline = sum(lengths) - 1
    formula = Formula()
    shop: list[Task] = []
    for route in routes:
        job = [Task(machine, length, formula.news(deadline)) for machine, length in route]
        for task in job:
            formula.add(task.starts_by(deadline - task.length))
            for sooner, later in pairwise(task.starts):
                formula.add(-sooner, later)
        for first, second in pairwise(job):
            _precedes(formula, TRUE, first, second)
        shop += job
    for first, second in combinations(shop, 2):
        if first.machine == second.machine:
            order = formula.new()
            _precedes(formula, order, first, second)
            _precedes(formula, -order, second, first)
    return formula, Answer.UNSAT


def _precedes(formula: Formula, condition: int, first: Task, second: Task) -> None:
    for time in range(len(second.starts) + 1):
        formula.add(-condition, -second.starts_by(time), first.starts_by(time - first.length))
