"""Factors of a number, through a multiplier circuit. SAT, or UNSAT for a `prime`."""

from math import isqrt

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import multiply
from hacklab.suites.generate.circuit import Circuit
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, bits: int, prime: bool = False) -> Generated:
    require(6 <= bits <= 96 and not (prime and bits > 48), "bits is 6 to 96, or to 48 for a prime")
    sizes = (bits // 2, bits - bits // 2)
    number = _prime(rng, bits) if prime else _prime(rng, sizes[0]) * _prime(rng, sizes[1])
    circuit = Circuit()
    # Neither factor is wide enough to be the number itself, so neither can be 1.
    a, b = (circuit.news(size) for size in sizes)
    circuit.fix(multiply(circuit, a, b, bits), number)
    return circuit, Answer.UNSAT if prime else Answer.SAT


def _prime(rng: Rng, bits: int) -> int:
    """A prime that starts with 10 in binary: larger ones leave few factors to try."""
    while True:
        number = 1 << (bits - 1) | rng.bits(bits - 2) | 1
        if all(number % divisor for divisor in range(3, isqrt(number) + 1, 2)):
            return number
