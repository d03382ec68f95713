"""The pseudo-Boolean track's program: the output of the PB Competition 2024."""

from __future__ import annotations

import sys
from itertools import islice

from .. import report
from ..driver import Driver
from .bounds import Bounds
from .encode import encode_all
from .formula import Formula
from .linear import total
from .linearise import linearise
from .optimise import minimise
from .problem import Model, Problem
from .reader import read_problem

EXIT_CODES = {"SATISFIABLE": 10, "UNSATISFIABLE": 20, "OPTIMUM FOUND": 30}
LITERALS_PER_LINE = 16


class PbDriver(Driver):
    problem = Problem()
    best: tuple[int, Model] | None = None
    announced: int | None = None
    is_proved = False

    def run(self, file: str) -> None:
        self.problem = problem = read_problem(file)
        if problem.is_counting:
            return
        formula = Formula(self.new_solver(), len(problem.numbers))
        inequalities, (terms, constant) = linearise(problem, formula)
        encode_all(formula, inequalities)
        report.comment(f"{formula.encodings} {len(formula.clauses)}")
        upper = constant + total(terms) + 1
        if problem.top is not None:
            upper = min(upper, problem.top)
        if problem.goal:
            self.bounds = Bounds(constant, upper, self._judge)
            minimise(formula, terms, self.bounds, lambda: self.new_solver(pre=False))
        elif formula.solver.solve():
            self.best = 0, formula.solver.model()
        self.is_proved = True

    def _judge(self, model: Model, upper: int) -> int:
        cost = self.problem.cost(model)
        if cost < upper:
            self.best = cost, model
            self._announce()
        return min(cost, upper)

    def _announce(self) -> None:
        if self.problem.goal and self.best and self.best[0] != self.announced:
            cost = self.best[0]
            sys.stdout.write(f"o {-cost if self.problem.goal == 'max' else cost}\n")
            self.announced = cost
            sys.stdout.flush()

    def _answer(self) -> str:
        if self.problem.is_counting:
            return "UNSUPPORTED"
        if not self.best:
            return "UNSATISFIABLE" if self.is_proved else "UNKNOWN"
        return "OPTIMUM FOUND" if self.is_proved and self.problem.goal else "SATISFIABLE"

    def print_answer(self) -> int:
        self._announce()  # in case a signal came between finding and printing
        print(f"s {self._answer()}")
        if self.best:
            literals = self.problem.spell(self.best[1])
            while line := " ".join(islice(literals, LITERALS_PER_LINE)):
                print(f"v {line}")
        return EXIT_CODES.get(self._answer(), 0)
