"""Equivalence of a random datapath built for size and the same one built for speed. UNSAT."""

from collections.abc import Callable

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, less, prefix_add, rotated, subtract
from hacklab.suites.generate.circuit import Circuit, Word
from hacklab.suites.generate.formula import FALSE
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"

Unit = Callable[[Circuit, Word, Word], Word]


def _fast_subtract(circuit: Circuit, a: Word, b: Word) -> Word:
    return [-bit for bit in prefix_add(circuit, [-bit for bit in a], b)]


def _minimum(circuit: Circuit, a: Word, b: Word) -> Word:
    return circuit.choose(less(circuit, a, b), a, b)


def _fast_minimum(circuit: Circuit, a: Word, b: Word) -> Word:
    borrow = _fast_subtract(circuit, [*b, FALSE], [*a, FALSE])[-1]
    return circuit.choose(borrow, b, a)


def _rotate(circuit: Circuit, word: Word, amount: Word, stages: tuple[int, ...] = (0, 1)) -> Word:
    for stage in stages:
        word = circuit.choose(amount[stage], rotated(word, 1 << stage), word)
    return word


def _fast_rotate(circuit: Circuit, word: Word, amount: Word) -> Word:
    return _rotate(circuit, word, amount, (1, 0))


UNITS: tuple[tuple[Unit, Unit], ...] = (
    (add, prefix_add),
    (_minimum, _fast_minimum),
    (subtract, _fast_subtract),
    (_rotate, _fast_rotate),
)


def generate(rng: Rng, *, bits: int, outputs: int, depth: int) -> Generated:
    require(bits >= 2 and outputs >= 2, "bits and outputs are at least 2")
    circuit = Circuit()
    small = fast = [circuit.news(bits) for _ in range(outputs)]
    for _ in range(depth):
        order = rng.shuffled(range(outputs))
        wiring = [(order[place - 1], order[place]) for place in range(outputs)]
        units = rng.shuffled(UNITS[place % len(UNITS)] for place in range(outputs))
        layer = list(zip(units, wiring, strict=True))
        small = [unit(circuit, small[i], small[j]) for (unit, _), (i, j) in layer]
        fast = [unit(circuit, fast[i], fast[j]) for (_, unit), (i, j) in layer]
    circuit.add(*(-circuit.equal(a, b) for a, b in zip(small, fast, strict=True)))
    return circuit, Answer.UNSAT
