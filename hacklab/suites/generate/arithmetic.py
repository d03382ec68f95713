"""Arithmetic circuits. Sums wrap around at the width of their operands."""

from collections.abc import Iterable

from hacklab.suites.generate.circuit import Circuit, Word, constant
from hacklab.suites.generate.formula import FALSE, TRUE


def widened(word: Word, bits: int) -> Word:
    return (word + [FALSE] * bits)[:bits]


def rotated(word: Word, places: int) -> Word:
    """The word rotated towards its high end."""
    cut = -places % len(word)
    return word[cut:] + word[:cut]


def full_adder(circuit: Circuit, a: int, b: int, carry: int) -> tuple[int, int]:
    """The sum bit and the carry."""
    half = circuit.xor(a, b)
    return circuit.xor(half, carry), circuit.either(circuit.both(a, b), circuit.both(half, carry))


def add(circuit: Circuit, a: Word, b: Word, carry: int = FALSE) -> Word:
    """A ripple-carry adder."""
    total = []
    for x, y in zip(a, b, strict=True):
        bit, carry = full_adder(circuit, x, y, carry)
        total.append(bit)
    return total


def prefix_add(circuit: Circuit, a: Word, b: Word) -> Word:
    """A Kogge-Stone adder, which finds all carries in logarithmic depth."""
    half = circuit.xor_words(a, b)
    makes = [circuit.both(x, y) for x, y in zip(a[:-1], b[:-1], strict=True)]
    passes = half[:-1]
    span = 1
    while span < len(makes):
        for place in reversed(range(span, len(makes))):
            handed_on = circuit.both(passes[place], makes[place - span])
            makes[place] = circuit.either(makes[place], handed_on)
            passes[place] = circuit.both(passes[place], passes[place - span])
        span *= 2
    return circuit.xor_words(half, [FALSE, *makes])


def subtract(circuit: Circuit, a: Word, b: Word) -> Word:
    return add(circuit, a, [-bit for bit in b], TRUE)


def increment(circuit: Circuit, word: Word, condition: int = TRUE) -> Word:
    return add(circuit, word, constant(0, len(word)), condition)


def less(circuit: Circuit, a: Word, b: Word) -> int:
    result = FALSE
    for x, y in zip(a, b, strict=True):
        result = circuit.mux(circuit.xor(x, y), y, result)
    return result


def multiply(
    circuit: Circuit, a: Word, b: Word, bits: int, order: Iterable[int] | None = None
) -> Word:
    """An array multiplier: the low `bits` bits of the product. It adds its rows in `order`."""
    total = constant(0, bits)
    for place in range(len(b)) if order is None else order:
        row = [FALSE] * place + [circuit.both(b[place], x) for x in a[: max(0, bits - place)]]
        total = add(circuit, total, widened(row, bits))
    return total
