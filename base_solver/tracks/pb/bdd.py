"""A bound on a sum as a binary decision diagram (Abío and others, 2012).

A node asks whether the terms from some position on stay within what is left of the bound. All
bounds in an interval give the same answers, and so share one node.
"""

from __future__ import annotations

from bisect import bisect_left, insort
from itertools import accumulate
from typing import NamedTuple

from .certificate import derive
from .formula import Formula
from .linear import Terms, total

WITHIN, EXCEEDED = 0, 1  # the two leaves; the other nodes are numbered from 2


class Node(NamedTuple):
    position: int
    highest: int  # of the bounds that share it
    if_false: int
    if_true: int


def build_bdd(terms: Terms, bound: int, most_nodes: int) -> list[Node] | None:
    """Children first and the root last, or None if it is too large. Needs 0 <= bound < total."""
    far = total(terms) + 1
    rests = list(accumulate((weight for weight, _ in reversed(terms)), initial=0))[::-1]
    # For each position, the known intervals in order: highest bound, lowest bound, node.
    levels = [[(-1, -far, EXCEEDED), (far, rest, WITHIN)] for rest in rests]

    def find(position: int, room: int) -> tuple[int, int, int] | None:
        interval = levels[position][bisect_left(levels[position], (room,))]
        return interval if interval[1] <= room else None

    nodes: list[Node] = []
    path = [bound]  # the room that is left at each position, down to the node in the making
    for _ in range(2 * (most_nodes + len(terms))):
        position, room = len(path) - 1, path[-1]
        weight = terms[position][0]
        if not (if_false := find(position + 1, room)):
            path.append(room)
        elif not (if_true := find(position + 1, room - weight)):
            path.append(room - weight)
        else:
            highest = min(if_false[0], if_true[0] + weight)
            lowest = max(if_false[1], if_true[1] + weight)
            node = if_false[2]
            if node != if_true[2]:
                nodes.append(Node(position, highest, node, if_true[2]))
                node = len(nodes) + 1
            insort(levels[position], (highest, lowest, node))
            path.pop()
            if not path:
                return nodes
    return None


def encode_bdd(formula: Formula, terms: Terms, nodes: list[Node]) -> int:
    """A literal that is forced true when the sum exceeds the bound. Two clauses a node."""
    exceeds = [-formula.true, formula.true]
    for position, highest, if_false, if_true in nodes:
        literal = terms[position][1]
        if (if_false, if_true) == (WITHIN, EXCEEDED):
            exceeds.append(literal)
            continue
        exceeds.append(formula.new_variable())
        children = exceeds[if_false], exceeds[if_true]
        formula.note(derive.bdd_node, exceeds[-1], terms, position, highest, *children)
        if if_false != WITHIN:
            formula.add(-exceeds[if_false], exceeds[-1])
        formula.add(-literal, -exceeds[if_true], exceeds[-1])
    formula.note(derive.within_limit, exceeds[-1])
    return exceeds[-1]
