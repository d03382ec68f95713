"""The pseudo-Boolean track's program, with the output of the PB Competition 2024."""

from __future__ import annotations

import gc
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ...cli import report
from ...dimacs import write_renumbered
from ...library import Solver
from ..driver import Driver
from .bounds import Bounds
from .certificate.journal import Journal, obstacle, write_certificate
from .cliques import use_cliques
from .encode import encode_all
from .formula import Formula
from .linear import Sum, total
from .linearise import linearise
from .optimise import minimise
from .problem import Model, Problem
from .reader import read_problem

EXIT_CODES = {"SATISFIABLE": 10, "UNSATISFIABLE": 20, "OPTIMUM FOUND": 30}
LITERALS_PER_LINE = 16


class PbDriver(Driver):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.problem = Problem()
        self.bounds: Bounds | None = None
        self.best: tuple[int, Model] | None = None  # one field, since a signal may come at any time
        self.announced: int | None = None
        self.is_proved = False
        self.roles: dict[str, Solver] = {}
        self.past_counters: Counter[str] = Counter()

    def run(self, file: str) -> None:
        gc.set_threshold(100_000)  # terms are many, and form no cycles
        self.problem = problem = read_problem(file)
        if problem.is_counting:
            report.comment("counting and enumerating models are not supported")
            return
        formula, objective = self._encoded()
        if self.settings["dimacs"]:
            write_renumbered(list(formula.clauses()), self.settings["dimacs"])
            return
        if problem.goal:
            upper = objective.constant + total(objective.terms) + 1
            upper = upper if problem.top is None else min(upper, problem.top)
            self.bounds = Bounds(objective.constant, upper, problem.cost, self._improve)
            minimise(formula, objective, self.bounds, self._solver_for)
        elif formula.solver.solve():
            self.best = 0, formula.solver.model()
        if self.proof and formula.journal:
            write_certificate(self.proof, formula.journal, problem, self.best and self.best[1])
        self.is_proved = True

    def print_answer(self) -> int:
        self._announce()  # in case a signal came between finding and printing
        if self.bounds and not self.is_proved and self.verbosity:
            report.comment(f"no value is better than {self.problem.value(self.bounds.lower)}")
        print(f"s {self._answer()}")
        sys.stdout.writelines(f"v {line}\n" for line in self._model_lines())
        return EXIT_CODES.get(self._answer(), 0)

    def result_lines(self) -> list[str]:
        if self.best:
            return ["SAT", " ".join(self._model_lines())]
        return ["UNSAT" if self.is_proved else "INDET"]

    def counters(self) -> dict[str, float]:
        current = super().counters()
        return {name: count + self.past_counters[name] for name, count in current.items()}

    def _encoded(self) -> tuple[Formula, Sum]:
        journal = self._journal()
        solver = self.new_solver(proof=journal, binary_proof=False)
        formula = Formula(solver, len(self.problem.numbers), journal)
        inequalities, objective = linearise(self.problem, formula)
        encode_all(formula, inequalities)
        if self.verbosity:
            report.comment(f"encoded: variables={formula.variables} clauses={formula.length}")
            for name, times in sorted(formula.encodings.items()):
                report.comment(f"inequalities as {name}: {times}")
        return formula, use_cliques(formula, inequalities, objective)

    def _journal(self) -> Journal | None:
        if not self.proof:
            return None
        if found := obstacle(self.problem):
            report.warn([f"no proof is written, since VeriPB's format cannot express {found}."])
            return None
        return Journal()

    def _solver_for(self, role: str, journal: Journal | None) -> Solver:
        """A new one. Of the last in this role only the counters are kept."""
        if last := self.roles.pop(role, None):
            self.past_counters.update(last.counters())
            self.solvers.remove(last)
        self.roles[role] = self.new_solver(pre=False, proof=journal, binary_proof=False)
        return self.roles[role]

    def _improve(self, cost: int, model: Model) -> None:
        self.best = cost, model
        self._announce()

    def _announce(self) -> None:
        if self.problem.goal and self.best and self.best[0] != self.announced:
            sys.stdout.write(f"o {self.problem.value(self.best[0])}\n")
            self.announced = self.best[0]
            sys.stdout.flush()

    def _answer(self) -> str:
        if self.problem.is_counting:
            return "UNSUPPORTED"
        if not self.best:
            return "UNSATISFIABLE" if self.is_proved else "UNKNOWN"
        return "OPTIMUM FOUND" if self.is_proved and self.problem.goal else "SATISFIABLE"

    def _model_lines(self) -> Iterator[str]:
        if self.best:
            literals = self.problem.spell(self.best[1])
            yield " ".join(islice(literals, LITERALS_PER_LINE))  # even if there is no variable
            while line := " ".join(islice(literals, LITERALS_PER_LINE)):
                yield line
