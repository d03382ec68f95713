"""Scheduling: a job shop whose deadline is just too early for its machines' load. UNSAT."""

from dataclasses import dataclass
from itertools import combinations, pairwise

from hacklab.common.words import Answer
from hacklab.suites.generate.formula import FALSE, TRUE, Formula
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


@dataclass(frozen=True)
class Operation:
    """Its start time is in the order encoding: one variable for each "no later than"."""

    machine: int
    length: int
    starts: list[int]

    def starts_by(self, time: int) -> int:
        return FALSE if time < 0 else self.starts[time] if time < len(self.starts) else TRUE


def generate(rng: Rng, *, jobs: int, machines: int, longest: int = 9) -> Generated:
    # Every machine gets the same lengths, which makes every seed about as hard.
    lengths = [1 + job * longest // jobs for job in range(jobs)]
    by_machine = [rng.shuffled(lengths) for _ in range(machines)]
    routes = [rng.shuffled(enumerate(job)) for job in zip(*by_machine, strict=True)]
    deadline = sum(lengths) - 1
    formula = Formula()
    shop: list[Operation] = []
    for route in routes:
        job = [Operation(machine, length, formula.news(deadline)) for machine, length in route]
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


def _precedes(formula: Formula, condition: int, first: Operation, second: Operation) -> None:
    for time in range(len(second.starts) + 1):
        formula.add(-condition, -second.starts_by(time), first.starts_by(time - first.length))
