"""What a certificate remembers while it is being written.

Nearly every step is the same move: add up some constraints so that their long sums cancel, and the
wanted clause follows from what is left by unit propagation. The method is that of Gocht, Martins,
Nordström and Oertel (2022).
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import NamedTuple

from ..linear import AtLeast, Terms
from .proof import Id, Multiples, Proof


class Definition(NamedTuple):
    """A new variable that is true exactly if its terms reach some threshold."""

    terms: Terms
    if_true: Id
    if_false: Id
    parts: Container[int]  # defined variables whose own terms are among these


class Tally(NamedTuple):
    """A constraint that says: so many of some literals are true, plus one for each output."""

    constraint: Id
    size: int  # how many it counts if all its outputs are true


class Derivation:
    def __init__(self, proof: Proof, inputs: list[AtLeast]) -> None:
        self.proof = proof
        self.inputs = inputs  # the file's inequalities, in the order of their ids
        self.units: set[int] = set()
        self.origins: dict[int, Id] = {}  # of each simplified inequality, by its Python identity
        self.definitions: dict[int, Definition] = {}
        self.first_outputs: set[int] = set()  # of unary counters
        # The objective: that it is better than the best solution, and what it is known to contain.
        self.improvement: Id = 0
        self.charges: dict[tuple[int, ...], tuple[int, Tally]] = {}
        self.bound: Id = 0  # the sum of all those; 0 if it is out of date
        # The sum that is being encoded: its limit, and how the encoding's wires add up to it.
        self.limit: Id = 0
        self.divisor = 1
        self.wiring: Multiples = []
        self.scaffold: list[Id] = []  # needed only until the next sum is encoded

    def define(self, new: int, terms: Terms, least: int, parts: Container[int] = ()) -> Definition:
        found = Definition(terms, *self.proof.define(new, terms, least), parts)
        self.definitions[new] = found
        self.scaffold += found.if_true, found.if_false
        return found

    def clause(self, literals: Sequence[int]) -> Id:
        """A clause that ends in a defined variable says that some of its parts make it true."""
        whole = self.definitions.get(literals[-1]) if literals else None
        parts = [-literal for literal in literals if whole and -literal in whole.parts]
        if parts:
            return self.implication(literals, parts, literals[-1])
        return self.proof.clause(literals)

    def implication(self, literals: Sequence[int], parts: list[int], whole: int) -> Id:
        premises = [self.definitions[whole].if_false]
        premises += [self.definitions[part].if_true for part in parts]
        cancelled = self.proof.sum([(1, premise) for premise in premises])
        clause = self.proof.clause(literals)
        self.proof.delete([cancelled])
        return clause

    def extended(self, tally: Tally, output: int) -> Tally:
        """`output` means that one more is true than the tally counts."""
        multiples = [(tally.size, tally.constraint), (1, self.definitions[output].if_true)]
        return Tally(self.proof.sum(multiples, tally.size + 1), tally.size + 1)

    def start_sum(self, limit: Id, divisor: int = 1) -> None:
        """`limit` bounds a sum from above, and the encoding gets that sum over `divisor`."""
        self.limit, self.divisor, self.wiring, self.scaffold = limit, divisor, [], []

    def update_bound(self) -> Id:
        """That the objective, as cliques and cores have rewritten it, stays within its room."""
        if not self.bound:
            charges = [(weight, tally.constraint) for weight, tally in self.charges.values()]
            self.bound = self.proof.sum([(1, self.improvement), *charges])
        return self.bound

    def charge(self, literals: list[int], weight: int, tally: Tally) -> None:
        self.charges[tuple(literals)] = weight, tally
        self.proof.delete([self.bound] if self.bound else [])
        self.bound = 0
