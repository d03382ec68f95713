"""Factors of a number, through a multiplier circuit. SAT, or UNSAT for a `prime`."""

from math import isqrt

from hacklab.common.words import Answer
from hacklab.suites.arithmetic import multiply
from hacklab.suites.circuit import Circuit
from hacklab.suites.dice import Dice
from hacklab.suites.generator import Generated, require

CATEGORY = "application"


def generate(dice: Dice, *, bits: int, prime: bool = False) -> Generated:
    require(6 <= bits <= 96 and not (prime and bits > 48), "bits is 6 to 96, or to 48 for a prime")
    sizes = (bits // 2, bits - bits // 2)
    number = _prime(dice, bits) if prime else _prime(dice, sizes[0]) * _prime(dice, sizes[1])
    circuit = Circuit()
    # Neither factor is wide enough to be the number itself, so neither can be 1.
    a, b = (circuit.news(size) for size in sizes)
    circuit.fix(multiply(circuit, a, b, bits), number)
    return circuit, Answer.UNSAT if prime else Answer.SAT


def _prime(dice: Dice, bits: int) -> int:
    """A prime that starts with 10 in binary: larger ones leave few factors to try."""
    while True:
        number = 1 << (bits - 1) | dice.bits(bits - 2) | 1
        if all(number % divisor for divisor in range(3, isqrt(number) + 1, 2)):
            return number
