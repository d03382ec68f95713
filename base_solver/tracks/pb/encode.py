"""Choosing an encoding: the one that propagates best among those that are small enough."""

from __future__ import annotations

from itertools import combinations
from math import comb

from .adders import Adders, adders_size
from .bdd import build_bdd, encode_bdd
from .formula import Formula
from .linear import AtLeast, Terms, total
from .sorters import Sorters, choose_radices, sorters_size

CLAUSE_BUDGET = 2_000_000  # shared among the inequalities by their lengths; beyond it, adders
DIRECT_CLAUSES_PER_TERM = 3
SHORT = 8  # with no more terms than this, a BDD is always small
BDD_ADVANTAGE = 2  # a BDD propagates all that follows, so it may be this much larger than sorters


def encode_all(formula: Formula, inequalities: list[AtLeast]) -> None:
    length = sum(len(terms) for terms, degree in inequalities if degree > 1) or 1
    for inequality in inequalities:
        encode(formula, inequality, CLAUSE_BUDGET * len(inequality.terms) // length)


def encode(formula: Formula, inequality: AtLeast, budget: int) -> None:
    """Either a literal is true that is enough by itself, or the others lose little weight."""
    terms, degree = inequality
    enough = [literal for weight, literal in terms if weight >= degree]
    losses = [(weight, -literal) for weight, literal in terms if weight < degree]
    slack = total(losses) - degree
    if slack < 0:
        formula.encodings["clauses"] += 1
        formula.add(*enough)
        return
    for weight, loss in losses:
        if weight > slack:
            formula.add(*enough, -loss)
    losses = [(weight, loss) for weight, loss in losses if weight <= slack]
    for clause in _at_most(formula, losses, slack, budget):
        formula.add(*enough, *clause)


def network_for(
    formula: Formula, terms: Terms, bound: int, budget: int = CLAUSE_BUDGET
) -> Sorters | Adders:
    """An encoding that serves `bound` and all lower ones."""
    radices = choose_radices(terms)
    if sorters_size(terms, bound, radices) <= max(budget, adders_size(terms)):
        formula.encodings["sorters"] += 1
        return Sorters(formula, terms, bound, radices)
    formula.encodings["adders"] += 1
    return Adders(formula, terms)


def _at_most(formula: Formula, terms: Terms, bound: int, budget: int) -> list[tuple[int, ...]]:
    """Define what is needed, and return the clauses that make `terms <= bound` hold."""
    if total(terms) <= bound:
        formula.encodings["clauses"] += 1
        return []
    if terms[0][0] == terms[-1][0]:
        too_many = bound // terms[0][0] + 1
        if _are_few_subsets(len(terms), too_many):
            formula.encodings["clauses"] += 1
            return list(combinations([-literal for _, literal in terms], too_many))
    if nodes := build_bdd(terms, bound, _most_nodes(terms, bound, budget)):
        formula.encodings["bdds"] += 1
        return [(-encode_bdd(formula, nodes),)]
    tare, exceeds = network_for(formula, terms, bound, budget).at_most(bound)
    for literal in tare:
        formula.add(literal)
    return [(-exceeds,)]


def _most_nodes(terms: Terms, bound: int, budget: int) -> int:
    """The size of the largest BDD that is still the best choice."""
    if len(terms) <= SHORT:
        return 1 << SHORT
    sorters = sorters_size(terms, bound, choose_radices(terms))
    return min(BDD_ADVANTAGE * sorters, max(budget, adders_size(terms))) // 2


def _are_few_subsets(size: int, chosen: int) -> bool:
    """Whether a clause for each subset is about as short as an encoding with new variables."""
    if chosen == size:
        return True
    return size <= SHORT and comb(size, chosen) <= DIRECT_CLAUSES_PER_TERM * size
