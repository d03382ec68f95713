"""Choosing an encoding: the one that propagates best among those that are small enough."""

from __future__ import annotations

from itertools import combinations
from math import comb

from .adders import Adders, adders_size
from .bdd import build_bdd, encode_bdd
from .certificate import derive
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
    if (clauses := _direct_clauses(losses, slack)) is not None:
        formula.encodings["clauses"] += 1
        for clause in clauses:
            formula.add(*enough, *clause)
        return
    formula.note(derive.inequality, inequality)
    formula.add(*enough, -_exceeds(formula, losses, slack, budget))
    formula.note(derive.encoded)


def network_for(
    formula: Formula, terms: Terms, bound: int, budget: int = CLAUSE_BUDGET
) -> Sorters | Adders:
    """An encoding that serves `bound` and all lower ones."""
    radices = choose_radices(terms)
    size = sorters_size(terms, bound, radices, formula.journal is not None)
    if size <= max(budget, adders_size(terms)):
        formula.encodings["sorters"] += 1
        return Sorters(formula, terms, bound, radices)
    formula.encodings["adders"] += 1
    return Adders(formula, terms)


def _direct_clauses(terms: Terms, bound: int) -> list[tuple[int, ...]] | None:
    """`terms <= bound` without new variables, if that takes only a few clauses."""
    if total(terms) <= bound:
        return []
    too_many = bound // terms[0][0] + 1
    if terms[0][0] == terms[-1][0] and _are_few_subsets(len(terms), too_many):
        return list(combinations([-literal for _, literal in terms], too_many))
    return None


def _exceeds(formula: Formula, terms: Terms, bound: int, budget: int) -> int:
    """A literal that is forced true when the sum exceeds the bound."""
    most_nodes = _most_nodes(terms, bound, budget, formula.journal is not None)
    if nodes := build_bdd(terms, bound, most_nodes):
        formula.encodings["bdds"] += 1
        return encode_bdd(formula, terms, nodes)
    tare, exceeds = network_for(formula, terms, bound, budget).at_most(bound)
    for literal in tare:
        formula.add(literal)
    return exceeds


def _most_nodes(terms: Terms, bound: int, budget: int, certified: bool) -> int:
    """The size of the largest BDD that is still the best choice."""
    if len(terms) <= SHORT:
        return 1 << SHORT
    sorters = sorters_size(terms, bound, choose_radices(terms), certified)
    most = min(BDD_ADVANTAGE * sorters, max(budget, adders_size(terms))) // 2
    # A certificate spells out the rest of the sum for each node.
    return min(most, 2 * budget // len(terms)) if certified else most


def _are_few_subsets(size: int, chosen: int) -> bool:
    """Whether a clause for each subset is about as short as an encoding with new variables."""
    if chosen == size:
        return True
    return size <= SHORT and comb(size, chosen) <= DIRECT_CLAUSES_PER_TERM * size
