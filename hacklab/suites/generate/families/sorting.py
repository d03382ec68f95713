"""Software verification: insertion sort and odd-even sort agree on every array. UNSAT."""

from collections.abc import Iterable

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import less
from hacklab.suites.generate.circuit import Circuit, Word
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, words: int, bits: int) -> Generated:
    circuit = Circuit()
    array = [circuit.news(bits) for _ in range(words)]
    insertion = (place for end in range(words) for place in reversed(range(end)))
    odd_even = (place for turn in range(words) for place in range(turn % 2, words - 1, 2))
    first = _after_swaps(circuit, array, insertion)
    second = _after_swaps(circuit, rng.shuffled(array), odd_even)
    circuit.add(*(-circuit.equal(a, b) for a, b in zip(first, second, strict=True)))
    return circuit, Answer.UNSAT


def _after_swaps(circuit: Circuit, array: list[Word], places: Iterable[int]) -> list[Word]:
    """Put the word at each of `places` and the next one in order."""
    array = list(array)
    for place in places:
        a, b = array[place : place + 2]
        swap = less(circuit, b, a)
        array[place : place + 2] = circuit.choose(swap, b, a), circuit.choose(swap, a, b)
    return array
