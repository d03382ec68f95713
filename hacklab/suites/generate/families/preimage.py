"""The `unknown` bits of a message, from its hash under SHA-1's steps on short words. SAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, rotated
from hacklab.suites.generate.circuit import Circuit, Word, constant
from hacklab.suites.generate.formula import TRUE
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"

MESSAGE_WORDS = 8


def generate(rng: Rng, *, bits: int, rounds: int, unknown: int) -> Generated:
    require(unknown <= MESSAGE_WORDS * bits, f"unknown is at most {MESSAGE_WORDS} times bits")
    circuit = Circuit()
    start = [constant(rng.bits(bits), bits) for _ in range(5)]
    message = [constant(rng.bits(bits), bits) for _ in range(MESSAGE_WORDS)]
    # On constants every gate folds away, so the circuit itself works out the digest.
    digest = _hash(circuit, start, message, rounds)
    for place in range(unknown):
        message[place % MESSAGE_WORDS][place // MESSAGE_WORDS] = circuit.new()
    for literal, wanted in zip(_hash(circuit, start, message, rounds), digest, strict=True):
        circuit.add(literal if wanted == TRUE else -literal)
    return circuit, Answer.SAT


def _hash(circuit: Circuit, start: list[Word], message: list[Word], rounds: int) -> Word:
    schedule = list(message)
    while len(schedule) < rounds:
        mixed = circuit.xor_words(schedule[-3], schedule[-MESSAGE_WORDS])
        schedule.append(rotated(mixed, 1))
    a, b, c, d, e = start
    for word in schedule[:rounds]:
        chosen = [circuit.mux(x, y, z) for x, y, z in zip(b, c, d, strict=True)]
        total = add(circuit, add(circuit, rotated(a, 5), chosen), add(circuit, e, word))
        a, b, c, d, e = total, a, rotated(b, -2), c, d
    return a + b + c + d + e
