"""Software verification: the Internet checksum is the same for words in any order. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, increment
from hacklab.suites.generate.circuit import Circuit, Word
from hacklab.suites.generate.formula import FALSE
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, words: int, bits: int) -> Generated:
    require(words >= 3, "words is at least 3")
    circuit = Circuit()
    packet = [circuit.news(bits) for _ in range(words)]
    # The last word comes first, so that the two sums have no part in common.
    reordered = [packet[-1], *rng.shuffled(packet[:-1])]
    circuit.add(-circuit.equal(_sum(circuit, packet), _sum(circuit, reordered)))
    return circuit, Answer.UNSAT


def _sum(circuit: Circuit, words: list[Word]) -> Word:
    """In ones' complement: the carry out of the top is added at the bottom."""
    total, *others = words
    for word in others:
        *low, carry = add(circuit, [*total, FALSE], [*word, FALSE])
        total = increment(circuit, low, carry)
    return total
