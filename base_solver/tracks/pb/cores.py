"""Raising the lower bound by cores: the OLL algorithm (Andres and others; Morgado and others).

Assume that no literal of the objective is true. A *core* is a set of them of which one must be.
Its least weight moves into the lower bound, and new literals charge that weight again for a
second true one, a third, and so on. The cost of a model is always `lower` plus what is left.
"""

from __future__ import annotations

from collections.abc import Iterator

from .bounds import Bounds
from .certificate import derive
from .formula import Formula
from .linear import Sum, Terms, normal_sum
from .turn import Turn
from .unary import Totaliser, count

SHRINKING_CONFLICTS = 100  # for each literal that might be dropped from a core


class CoreSearch:
    def __init__(self, formula: Formula, objective: Terms, bounds: Bounds) -> None:
        self.formula, self.bounds = formula, bounds
        self.weights = {literal: weight for weight, literal in objective}
        self.stratum = max(self.weights.values(), default=1)  # lighter literals are not assumed
        # A totaliser's next output matters only after its last has been in a core.
        self.last_outputs: dict[int, tuple[int, Totaliser]] = {}
        # Cores get their totalisers only when no more are found without (Berg and Järvisalo).
        self.postponed: list[tuple[int, Totaliser]] = []

    def run(self, propagations: int) -> None:
        turn = Turn(self.formula.solver, propagations)
        while not self.bounds.have_met:
            self._harden()
            heavy = [literal for literal, weight in self.weights.items() if weight >= self.stratum]
            heavy.sort(key=self.weights.__getitem__, reverse=True)
            answer = turn.solve([-literal for literal in heavy])
            if answer is None:
                break
            if not answer:
                self._relax(self._shrunk_core(turn))
                continue
            self.bounds.offer(turn.solver.model())
            if not self.postponed:
                lighter = (weight for weight in self.weights.values() if weight < self.stratum)
                self.stratum = max(lighter, default=1) // 2 + 1
            self._charge_postponed()

    def remaining_objective(self, copy: Formula) -> Sum:
        """The objective as the cores have rewritten it, with all outputs, in a full copy."""
        terms = [(weight, literal) for literal, weight in self.weights.items()]
        for weight, inputs, uncharged in self._uncharged_outputs():
            outputs = count(copy, inputs, uncharged.stop)
            for index in uncharged:
                copy.note(derive.core_output, inputs, outputs[index])
                terms.append((weight, outputs[index]))
        terms, constant = normal_sum(terms)
        return Sum(terms, self.bounds.lower + constant)

    def remaining_length(self) -> int:
        return len(self.weights) + sum(len(each) for _, _, each in self._uncharged_outputs())

    def _uncharged_outputs(self) -> Iterator[tuple[int, list[int], range]]:
        """For each totaliser those that are not yet made, up to the first that is too costly."""
        for weight, totaliser in [*self.last_outputs.values(), *self.postponed]:
            first = len(totaliser.outputs)
            end = min(len(totaliser.inputs), first + self.bounds.room // weight + 1)
            yield weight, totaliser.inputs, range(first, end)

    def _harden(self) -> None:
        """A literal that alone would use up the room is false in every wanted model."""
        room = self.bounds.room
        for literal in [literal for literal, weight in self.weights.items() if weight > room]:
            self.formula.note(derive.bound)
            self.formula.add(-literal)
            del self.weights[literal]
            self.last_outputs.pop(literal, None)

    def _shrunk_core(self, turn: Turn) -> list[int]:
        """Try to do without each literal, the lightest first."""
        untried = sorted(self._last_core(), key=self.weights.__getitem__)
        untried.reverse()
        needed: list[int] = []
        while untried and len(needed) + len(untried) > 1 and turn.left:
            literal = untried.pop()
            if turn.solve([-other for other in needed + untried], SHRINKING_CONFLICTS) is False:
                core = set(self._last_core())
                untried = [other for other in untried if other in core]
            else:
                needed.append(literal)
        return needed + untried

    def _last_core(self) -> list[int]:
        core = [-failed for failed in self.formula.solver.failed()]
        self.formula.note(derive.clause, tuple(core))  # now, before the solver forgets its reasons
        return core

    def _relax(self, core: list[int]) -> None:
        if not core:
            self.bounds.close()
            return
        least = min(self.weights[literal] for literal in core)
        self.bounds.lower += least
        self.formula.note(derive.core, core, least)
        self.formula.add(*core)
        for literal in core:
            self.weights[literal] -= least
            if not self.weights[literal]:
                del self.weights[literal]
            if literal in self.last_outputs:
                self.postponed.append(self.last_outputs.pop(literal))
        if len(core) > 1:
            totaliser = Totaliser(self.formula, core)
            totaliser.grow(1)  # the first true literal has just been paid for
            self.postponed.append((least, totaliser))

    def _charge_postponed(self) -> None:
        for weight, totaliser in self.postponed:
            output = totaliser.grow(len(totaliser.outputs) + 1)[-1]
            self.formula.note(derive.core_output, totaliser.inputs, output)
            self.weights[output] = weight
            if len(totaliser.outputs) < len(totaliser.inputs):
                self.last_outputs[output] = weight, totaliser
        self.postponed = []
