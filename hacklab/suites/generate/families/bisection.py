"""Software verification: binary search finds every key that a sorted array holds. UNSAT."""

from itertools import pairwise

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, increment, less
from hacklab.suites.generate.circuit import Circuit, constant
from hacklab.suites.generate.formula import FALSE
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, words: int, bits: int) -> Generated:
    circuit = Circuit()
    width = (2 * words).bit_length() + 1
    array, key = [circuit.news(bits) for _ in range(words)], circuit.news(bits)
    for smaller, larger in pairwise(array):
        circuit.add(-less(circuit, larger, smaller))
    circuit.add(*(circuit.equal(word, key) for word in array))
    # The array starts at a seeded address, and the rest of the memory holds other data.
    start = rng.below(words)
    memory = [circuit.news(bits) for _ in range(start)] + array
    low, high, found = constant(start, width), constant(start + words, width), FALSE
    for _ in range(words.bit_length()):
        middle = [*add(circuit, low, high)[1:], FALSE]
        word = circuit.select(middle, memory)
        running, below = less(circuit, low, high), less(circuit, word, key)
        found = circuit.either(found, circuit.both(running, circuit.equal(word, key)))
        low = circuit.choose(circuit.both(running, below), increment(circuit, middle), low)
        high = circuit.choose(circuit.both(running, -below), middle, high)
    circuit.add(-found)
    return circuit, Answer.UNSAT
