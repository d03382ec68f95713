"""What a certificate will need, noted during the search and written out at its end.

Writing last has three gains. The best solution comes first in the proof, so every bound is derived
from it alone. Of the solvers that took turns, only those that the answer rests on are written. And
the sorters' tare, which moves with the bound, is a constant by then.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from io import TextIOWrapper
from tempfile import SpooledTemporaryFile
from typing import Any, BinaryIO

from ..linear import AtLeast, negated
from ..problem import Model, Problem
from .derivation import Derivation
from .proof import Proof

NAME = re.compile(r"[A-Za-z][A-Za-z0-9\[\]{}_^-]+")
DRAT_IN_MEMORY = 1 << 26  # bytes; more than that waits in a temporary file


class Journal:
    """The steps of one solver. That of a copy goes on from the first `start` steps of `parent`."""

    def __init__(self, parent: Journal | None = None, start: int = 0) -> None:
        self.parent, self.start = parent, start
        self.steps: list[tuple[Callable[..., None], tuple[Any, ...]]] = []
        self.drat = SpooledTemporaryFile(DRAT_IN_MEMORY)  # noqa: SIM115
        self.decisive = self  # the one whose solver found that no wanted model is left

    def write(self, drat: bytes) -> None:
        """The solver takes the journal for its proof file."""
        if drat:
            self.steps.append((self._translate, (len(drat),)))
            self.drat.write(drat)

    def decide(self) -> None:
        (self.parent or self).decisive = self

    def replay(self, derivation: Derivation, end: int | None = None) -> None:
        if self.parent:
            self.parent.replay(derivation, self.start)
        self.drat.seek(0)
        for step, arguments in self.steps[:end]:
            step(derivation, *arguments)

    def _translate(self, derivation: Derivation, size: int) -> None:
        derivation.proof.translate(self.drat.read(size).decode())


def obstacle(problem: Problem) -> str:
    """What the problem has that the format cannot express, if anything."""
    sums = [problem.objective, *(constraint.left for constraint in problem.hard)]
    if problem.goal == "soft":
        return "soft constraints"
    if any(len(product) > 1 for terms in sums for _, product in terms):
        return "products"
    if any(constraint.relation == "!=" for constraint in problem.hard):
        return "the relation !="
    return next((f"the name {name!r}" for name in problem.numbers if not NAME.fullmatch(name)), "")


def write_certificate(
    file: BinaryIO, journal: Journal, problem: Problem, best: Model | None
) -> None:
    """That `best` is a solution and none costs less; or, with None, that there is no solution."""
    text = TextIOWrapper(file, "ascii", newline="\n")
    inputs = _inequalities(problem)
    proof = Proof(text, list(problem.numbers), len(inputs))
    derivation = Derivation(proof, inputs)
    if best is not None:
        derivation.improvement = proof.solution(best, improve=bool(problem.goal))
    if best is not None and not problem.goal:
        proof.conclude("SAT")
    else:
        journal.decisive.replay(derivation)
        if best is not None:
            derivation.update_bound()
        contradiction = proof.clause([])
        cost = "INF" if best is None else problem.cost(best)
        bounds = f"BOUNDS {cost} : {contradiction} {cost}"
        proof.conclude(bounds if problem.goal else f"UNSAT : {contradiction}")
    text.detach()


def _inequalities(problem: Problem) -> list[AtLeast]:
    """As the file states them. An equality is two, with `>=` first."""
    found = []
    for left, relation, right in problem.hard:
        terms = [(coefficient, literal) for coefficient, (literal,) in left]
        gap = int(relation in ("<", ">"))
        if relation in (">=", ">", "="):
            found.append(AtLeast(terms, right + gap))
        if relation in ("<=", "<", "="):
            found.append(AtLeast(negated(terms), gap - right))
    return found
