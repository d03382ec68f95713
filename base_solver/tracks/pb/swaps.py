"""Lowering the upper bound by local search, with the solver as the source of neighbours.

A move makes one costly literal false, and keeps false all others that it can. It needs no encoding
of the objective, so it finds good models long before the other searches do, but it proves nothing.
"""

from __future__ import annotations

from random import Random

from .bounds import Bounds
from .formula import Formula
from .linear import Terms
from .problem import Model
from .turn import Turn

MOVE_CONFLICTS = 100  # for each call to solve
PATIENCE = 20  # one move in so many is taken even if it costs more


class Swaps:
    def __init__(self, formula: Formula, objective: Terms, bounds: Bounds) -> None:
        self.formula, self.bounds = formula, bounds
        self.weights = {literal: weight for weight, literal in objective}
        self.random = Random(0)

    def run(self, propagations: int) -> None:
        turn = Turn(self.formula.solver, propagations)
        model = self.bounds.best
        paid = self._paid(model)
        while paid and turn.left and not self.bounds.have_met:
            neighbour = self._neighbour(turn, model, paid)
            if not neighbour:
                continue
            now_paid = self._paid(neighbour)
            gain = sum(paid.values()) - sum(now_paid.values())
            if gain > 0:
                self.bounds.offer(neighbour)
            if gain >= 0 or self.random.randrange(PATIENCE) == 0:
                model, paid = neighbour, now_paid

    def _paid(self, model: Model) -> dict[int, int]:
        return {literal: self.weights[literal] for literal in model if literal in self.weights}

    def _neighbour(self, turn: Turn, model: Model, paid: dict[int, int]) -> Model:
        """Whenever the literals that are kept false conflict, give up one; a light one, mostly."""
        target = self.random.choice(list(paid))
        kept = dict.fromkeys(-literal for literal in self.weights if literal not in paid)
        self.formula.stay_near(model)
        self.formula.prefer(-literal for literal in paid)
        while (answer := turn.solve([-target, *kept], MOVE_CONFLICTS)) is False:
            culprits = [literal for literal in turn.solver.failed() if literal != -target]
            if not culprits:
                return []
            del kept[min(culprits, key=lambda c: self.weights[-c] * self.random.randint(2, 6))]
        return turn.solver.model() if answer else []
