"""A pipelined processor with forwarding computes what its instruction set says. UNSAT."""

from collections.abc import Callable
from dataclasses import dataclass

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, rotated, subtract
from hacklab.suites.generate.circuit import Circuit, Word
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"

Alu = Callable[[Word, Word, Word], Word]
IN_FLIGHT = 2


@dataclass(frozen=True)
class Instruction:
    valid: int
    opcode: Word
    target: Word
    sources: tuple[Word, Word]


def generate(rng: Rng, *, registers: int, bits: int, steps: int) -> Generated:
    require(registers > 1 and registers.bit_count() == 1, "registers is 2, 4, 8, 16...")
    circuit = Circuit()
    start = [circuit.news(bits) for _ in range(registers)]
    program = []
    for _ in range(steps):
        target, left, right = (circuit.news(registers.bit_length() - 1) for _ in range(3))
        program.append(Instruction(circuit.new(), circuit.news(2), target, (left, right)))
    alu = _random_alu(circuit, rng, bits)
    ends = [run(circuit, alu, start, program) for run in (_one_by_one, _pipelined)]
    circuit.add(*(-circuit.equal(a, b) for a, b in zip(*ends, strict=True)))
    return circuit, Answer.UNSAT


def _random_alu(circuit: Circuit, rng: Rng, bits: int) -> Alu:
    opcodes, turn = rng.shuffled(range(4)), rng.below(bits)

    def alu(opcode: Word, a: Word, b: Word) -> Word:
        results = [
            add(circuit, a, b),
            subtract(circuit, a, b),
            [-circuit.both(x, y) for x, y in zip(a, b, strict=True)],
            circuit.xor_words(a, rotated(b, turn)),
        ]
        return circuit.select(opcode, [results[place] for place in opcodes])

    return alu


def _written(circuit: Circuit, file: list[Word], by: Instruction, result: Word) -> list[Word]:
    return [
        circuit.choose(circuit.both(by.valid, circuit.equals(by.target, address)), result, old)
        for address, old in enumerate(file)
    ]


def _one_by_one(
    circuit: Circuit, alu: Alu, file: list[Word], program: list[Instruction]
) -> list[Word]:
    for instruction in program:
        operands = [circuit.select(source, file) for source in instruction.sources]
        file = _written(circuit, file, instruction, alu(instruction.opcode, *operands))
    return file


def _pipelined(
    circuit: Circuit, alu: Alu, file: list[Word], program: list[Instruction]
) -> list[Word]:
    """Results reach the register file late, and are forwarded to whoever needs them before."""
    flying: list[tuple[Instruction, Word]] = []
    for instruction in program:
        operands = []
        for source in instruction.sources:
            value = circuit.select(source, file)
            for earlier, result in flying:
                hazard = circuit.both(earlier.valid, circuit.equal(earlier.target, source))
                value = circuit.choose(hazard, result, value)
            operands.append(value)
        flying.append((instruction, alu(instruction.opcode, *operands)))
        if len(flying) > IN_FLIGHT:
            file = _written(circuit, file, *flying.pop(0))
    for earlier, result in flying:
        file = _written(circuit, file, earlier, result)
    return file
