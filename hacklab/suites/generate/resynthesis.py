"""Copies a circuit as a synthesis tool would: the same function, from partly other gates.

Like the rewriting in Berkeley's ABC, it replaces small pieces of logic and leaves the wires
between them. So the two circuits have many equivalent signals, which a solver may find or miss.
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import and_

from hacklab.suites.generate.circuit import Circuit, Gate, Word
from hacklab.suites.generate.formula import FALSE, TRUE
from hacklab.suites.generate.rng import Rng

MAX_LEAVES = 4
"""The most inputs that a rewritten piece has."""

# A truth table is a number with one bit for each of the 16 assignments to the leaves.
_ALWAYS = 0xFFFF
_LEAF_TABLES = (0xAAAA, 0xCCCC, 0xF0F0, 0xFF00)


def optimised_copy(circuit: Circuit, outputs: Word, rng: Rng, percent: int) -> Word:
    """Add a copy of the logic behind `outputs`, with `percent` of its pieces rewritten."""
    gates = circuit.start_copy()
    needed = {abs(literal) for literal in outputs}
    pieces: dict[int, list[int] | None] = {}
    for output in reversed(gates):
        if output in needed:
            rewrite = rng.below(100) < percent and len(_inputs(gates[output])) <= MAX_LEAVES
            pieces[output] = _leaves(gates, output, rng) if rewrite else None
            needed.update(pieces[output] or _inputs(gates[output]))

    copies: dict[int, int] = {}

    def copied(literal: int) -> int:
        return copies.get(literal, literal) if literal > 0 else -copied(-literal)

    for output, leaves in reversed(pieces.items()):
        if leaves:
            table = _truth_table(gates, output, dict(zip(leaves, _LEAF_TABLES, strict=False)))
            copies[output] = _built(circuit, table, [copied(leaf) for leaf in leaves])
        else:
            kind, *inputs = gates[output]
            copies[output] = _gate(circuit, kind, [copied(literal) for literal in inputs])
    return [copied(literal) for literal in outputs]


def _inputs(gate: Gate) -> set[int]:
    return {abs(literal) for literal in gate[1:]}


def _gate(circuit: Circuit, kind: str, inputs: Sequence[int]) -> int:
    if kind == "and":
        return circuit.all(inputs)
    return circuit.xor(*inputs) if kind == "xor" else circuit.mux(*inputs)


def _leaves(gates: Mapping[int, Gate], output: int, rng: Rng) -> list[int]:
    """The inputs of a piece of logic, grown from `output` by taking in the latest gates."""
    leaves = _inputs(gates[output])
    for _ in range(MAX_LEAVES):
        latest = max((leaf for leaf in leaves if leaf in gates), default=None)
        if latest is None or len(wider := leaves - {latest} | _inputs(gates[latest])) > MAX_LEAVES:
            break
        leaves = wider
    return rng.shuffled(sorted(leaves))


def _truth_table(gates: Mapping[int, Gate], literal: int, leaves: Mapping[int, int]) -> int:
    if literal < 0:
        return _ALWAYS ^ _truth_table(gates, -literal, leaves)
    if literal in leaves:
        return leaves[literal]
    kind, *inputs = gates[literal]
    tables = [_truth_table(gates, one, leaves) for one in inputs]
    if kind == "and":
        return reduce(and_, tables)
    if kind == "xor":
        return tables[0] ^ tables[1]
    return tables[0] & tables[1] | ~tables[0] & tables[2]


def _built(circuit: Circuit, table: int, leaves: Sequence[int]) -> int:
    """Gates for a truth table, by splitting on the leaf that needs the simplest gate."""
    if table in (0, _ALWAYS):
        return TRUE if table else FALSE
    splits = [(leaf, *_cofactors(table, place)) for place, leaf in enumerate(leaves)]
    splits = [(leaf, high, low) for leaf, high, low in splits if high != low]
    for leaf, high, low in splits:
        if high ^ low == _ALWAYS:
            return circuit.xor(leaf, _built(circuit, low, leaves))
    leaf, high, low = min(splits, key=lambda split: {0, _ALWAYS}.isdisjoint(split[1:]))
    return circuit.mux(leaf, _built(circuit, high, leaves), _built(circuit, low, leaves))


def _cofactors(table: int, place: int) -> tuple[int, int]:
    """The truth tables with the leaf at `place` set to true, and to false."""
    high, low = table & _LEAF_TABLES[place], table & ~_LEAF_TABLES[place]
    return high | high >> (1 << place), low | low << (1 << place)
