"""Bounded model checking: two copies of a processor, run in lockstep, never disagree. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, rotated, subtract
from hacklab.suites.generate.circuit import Circuit, Word
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, bits: int, steps: int) -> Generated:
    circuit = Circuit()
    opcodes, turn = rng.shuffled(range(4)), rng.below(bits)
    start = circuit.news(bits), circuit.news(bits)
    program = [(circuit.news(2), circuit.new(), circuit.news(bits)) for _ in range(steps)]

    def outputs() -> list[Word]:
        """The accumulator after each instruction. The one before is kept as a second register."""
        (accumulator, previous), shown = start, []
        for opcode, immediate, data in program:
            operand = circuit.choose(immediate, data, previous)
            results = [
                add(circuit, accumulator, operand),
                subtract(circuit, accumulator, operand),
                circuit.xor_words(rotated(accumulator, turn), operand),
                [circuit.both(a, b) for a, b in zip(accumulator, operand, strict=True)],
            ]
            previous = accumulator
            accumulator = circuit.select(opcode, [results[place] for place in opcodes])
            shown.append(accumulator)
        return shown

    first = outputs()
    circuit.start_copy()
    circuit.add(*(-circuit.equal(a, b) for a, b in zip(first, outputs(), strict=True)))
    return circuit, Answer.UNSAT
