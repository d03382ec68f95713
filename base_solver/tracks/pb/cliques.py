"""A head start for the lower bound, from literals of the objective that cannot be false together.

If at most one of k literals is false, k - 1 of them are paid for in any case, and one new literal
charges for the last. Cores would find that too, but only as slowly as they count pigeons.
"""

from __future__ import annotations

from collections import defaultdict

from .certificate import derive
from .formula import Formula
from .linear import AtLeast, Sum, total

MOST_STEPS = 5_000_000  # rivals looked at; the rest of a very dense problem is left as it is


def use_cliques(formula: Formula, inequalities: list[AtLeast], objective: Sum) -> Sum:
    """An objective with the same optimum and a higher constant."""
    weights = {literal: weight for weight, literal in objective.terms}
    graph = Rivalries(inequalities, weights)
    terms, constant = [], objective.constant
    for start in sorted(weights, key=weights.__getitem__):
        while start in weights and graph.steps < MOST_STEPS:
            clique = graph.clique_around(start)
            if len(clique) == 1:
                break
            least = min(weights[literal] for literal in clique)
            all_true = formula.new_variable()
            formula.note(derive.clique, clique, all_true, least)
            formula.add(all_true, *(-literal for literal in clique))
            terms.append((least, all_true))
            constant += least * (len(clique) - 1)
            for literal in clique:
                weights[literal] -= least
                if not weights[literal]:
                    del weights[literal]
    terms += [(weight, literal) for literal, weight in weights.items()]
    return Sum(sorted(terms, key=lambda term: -term[0]), constant)


class Rivalries:
    """Two literals are rivals if an inequality cannot spare both."""

    def __init__(self, inequalities: list[AtLeast], weights: dict[int, int]) -> None:
        self.weights = weights
        self.steps = 0
        self.groups: dict[int, list[list[int]]] = defaultdict(list)
        for terms, degree in inequalities:
            slack = total(terms) - degree
            group = [lit for weight, lit in terms if 2 * weight > slack and lit in weights]
            for literal in group if len(group) > 1 else ():
                self.groups[literal].append(group)

    def clique_around(self, start: int) -> list[int]:
        """Greedily, the heaviest first, among the literals that still have weight."""
        clique = [start]
        candidates = self._rivals_of(start) & self.weights.keys()
        for literal in sorted(candidates, key=lambda other: (-self.weights[other], other)):
            if literal in candidates:
                clique.append(literal)
                candidates &= self._rivals_of(literal)
        return clique

    def _rivals_of(self, literal: int) -> set[int]:
        self.steps += sum(map(len, self.groups[literal]))
        return set().union(*self.groups[literal]) - {literal}
