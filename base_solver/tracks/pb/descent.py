"""Lowering the upper bound as MiniSat+ does: ask for a cheaper model until there is none."""

from __future__ import annotations

from math import gcd

from .bounds import Bounds
from .certificate import derive
from .encode import network_for
from .formula import Formula
from .linear import Sum
from .turn import Turn


class Descent:
    """Encodes the objective once, into a formula of its own, and then only moves the bound."""

    def __init__(self, formula: Formula, objective: Sum, bounds: Bounds) -> None:
        self.formula, self.bounds, self.constant = formula, bounds, objective.constant
        room = bounds.upper - 1 - self.constant
        formula.note(derive.bound)
        for weight, literal in objective.terms:
            if weight > room:
                formula.add(-literal)
        terms = [term for term in objective.terms if term[0] <= room] or [(1, -formula.true)]
        self.divisor = gcd(*(weight for weight, _ in terms))
        self.terms = [(weight // self.divisor, literal) for weight, literal in terms]
        formula.note(derive.objective, self.divisor)
        self.network = network_for(formula, self.terms, room // self.divisor)

    def run(self, propagations: int) -> None:
        formula, bounds = self.formula, self.bounds
        turn = Turn(formula.solver, propagations)
        while not bounds.have_met:
            tare, exceeds = self.network.at_most((bounds.upper - 1 - self.constant) // self.divisor)
            formula.add(-exceeds)
            formula.stay_near(bounds.best)
            formula.prefer(-literal for _, literal in self.terms)
            answer = turn.solve(tare)
            if answer is None:
                return
            if answer:
                bounds.offer(formula.solver.model())
            else:
                bounds.close()
                if formula.journal:
                    formula.journal.decide()
