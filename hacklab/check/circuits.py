"""Formulas made of gates, on which a hack that simplifies finds something to do."""

from itertools import product
from math import prod
from typing import NamedTuple

from hacklab.check.trial import Clauses
from hacklab.suites.generate.rng import Rng

_INPUTS = {"and": (2, 2, 2, 3, 3, 6), "xor": (2, 2, 2, 2, 3, 4), "if": (3,), "same": (1,)}
_KINDS = ("and", "and", "xor", "xor", "if", "if", "same")


class _Gate(NamedTuple):
    kind: str
    inputs: list[int]
    """Wires, counted from 1: first the circuit's inputs, then its gates. Negative if negated."""


def miter(rng: Rng, inputs: int, gates: int) -> Clauses:
    """Says that two copies of a random circuit differ in an output.

    The second copy has some gates as they are, which congruence closure can merge, and others
    rewritten, which takes sweeping. In half of the miters it also has a fault, so that there is
    usually a model, and merging too much shows as a wrong answer.
    """
    plan = [_random_gate(rng, wires) for wires in range(inputs, inputs + gates)]
    other = list(plan)
    if rng.below(2):
        kind, (first, *rest) = plan[place := rng.below(gates)]
        other[place] = _Gate(kind, [-first, *rest])
    circuit = _Circuit(rng, inputs)
    left, right = circuit.copy(plan, 0), circuit.copy(other, rng.choice((0, 2, 5)))
    outputs = rng.between(1, 1 + gates // 8)
    pairs = zip(left[-outputs:], right[-outputs:], strict=True)
    differences = [circuit.gate("xor", [a, b]) for a, b in pairs]
    return [*circuit.clauses, differences]


def with_equivalences(clauses: Clauses, rng: Rng, rings: int) -> Clauses:
    """The same problem, with some variables under several names that imply each other in a ring."""
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    names, last = {variable: [variable] for variable in variables}, variables[-1]
    implications = []
    for variable in rng.sample(variables, min(rings, len(variables))):
        ring = names[variable]
        ring += [rng.sign() * (last + step) for step in range(1, rng.between(2, 3))]
        last = abs(ring[-1])
        implications += [[-a, b] for a, b in zip(ring, [*ring[1:], ring[0]], strict=True)]
    renamed = [
        [rng.choice(names[lit]) if lit > 0 else -rng.choice(names[-lit]) for lit in clause]
        for clause in clauses
    ]
    return rng.shuffled([*renamed, *implications])


def _random_gate(rng: Rng, wires: int) -> _Gate:
    """It reads the newest wire, so that every gate bears on the last output."""
    kind = rng.choice(_KINDS)
    older = rng.sample(range(1, wires), min(rng.choice(_INPUTS[kind]), wires // 2 + 2, wires) - 1)
    return _Gate(kind, [rng.sign() * wire for wire in rng.shuffled([wires, *older])])


class _Circuit:
    """Tseitin's encoding. Unlike the suites' circuits it never shares equal gates."""

    def __init__(self, rng: Rng, inputs: int) -> None:
        self.clauses: list[list[int]] = []
        self._rng, self._inputs, self._variables = rng, inputs, inputs

    def copy(self, plan: list[_Gate], tenths_rewritten: int) -> list[int]:
        """The literal of each wire."""
        wires = list(range(1, self._inputs + 1))
        for kind, inputs in plan:
            literals = [wires[wire - 1] if wire > 0 else -wires[-wire - 1] for wire in inputs]
            make = self._rewritten if self._rng.below(10) < tenths_rewritten else self.gate
            wires.append(make(kind, literals))
        return wires

    def gate(self, kind: str, inputs: list[int]) -> int:
        self._variables += 1
        out = self._rng.sign() * self._variables
        match kind, inputs:
            case "xor", _:  # One clause forbids each assignment of odd parity.
                self.clauses += [
                    [sign * literal for sign, literal in zip(signs, [out, *inputs], strict=True)]
                    for signs in product((1, -1), repeat=len(inputs) + 1)
                    if prod(signs) < 0
                ]
            case "if", [c, a, b]:
                self.clauses += [[-out, -c, a], [out, -c, -a], [-out, c, b], [out, c, -b]]
            case _:  # An AND of one input is an equivalence.
                self.clauses += [[-out, literal] for literal in inputs]
                self.clauses.append([out, *(-literal for literal in inputs)])
        return out

    def _rewritten(self, kind: str, inputs: list[int]) -> int:
        """The same function from other gates."""
        match kind, inputs:
            case "xor", [a, b]:
                return self._rewritten("if", [a, -b, b])
            case "if", [c, a, b]:
                return -self.gate("and", [-self.gate("and", [c, a]), -self.gate("and", [-c, b])])
            case _, [a, *rest] if len(rest) > 1:
                return self.gate(kind, [a, self.gate(kind, rest)])
            case "and", [a, b]:
                return self.gate("if", [a, b, self.gate("same", [a])])
            case _:
                return inputs[0]
