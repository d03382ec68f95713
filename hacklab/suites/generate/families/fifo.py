"""Bounded model checking: a ring buffer behaves like a shift-register queue. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import increment, subtract, widened
from hacklab.suites.generate.circuit import Circuit, Word, constant
from hacklab.suites.generate.formula import TRUE
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


class ShiftQueue:
    """The oldest entry is always in slot 0."""

    def __init__(self, circuit: Circuit, depth: int, bits: int) -> None:
        self.circuit = circuit
        self.slots = [circuit.news(bits) for _ in range(depth)]
        self.count = constant(0, depth.bit_length())

    def step(self, push: int, pop: int, data: Word) -> None:
        circuit, slots = self.circuit, self.slots
        self.count = subtract(circuit, self.count, widened([pop], len(self.count)))
        for place, behind in enumerate([*slots[1:], slots[-1]]):
            written = circuit.both(push, circuit.equals(self.count, place))
            slots[place] = circuit.choose(written, data, circuit.choose(pop, behind, slots[place]))
        self.count = increment(circuit, self.count, push)


class RingBuffer:
    """Entries stay where they are; two pointers walk the addresses in a seeded order."""

    def __init__(self, circuit: Circuit, rng: Rng, depth: int, bits: int) -> None:
        self.circuit = circuit
        self.slots = [circuit.news(bits) for _ in range(depth)]
        order = rng.shuffled(range(depth))
        codes = [constant(address, depth.bit_length()) for address in order]
        self.successors = [codes[(order.index(address) + 1) % depth] for address in range(depth)]
        self.head = self.tail = codes[0]

    def front(self) -> Word:
        return self.circuit.select(self.head, self.slots)

    def step(self, push: int, pop: int, data: Word) -> None:
        circuit = self.circuit
        for address, slot in enumerate(self.slots):
            written = circuit.both(push, circuit.equals(self.tail, address))
            self.slots[address] = circuit.choose(written, data, slot)
        self.tail = circuit.choose(push, circuit.select(self.tail, self.successors), self.tail)
        self.head = circuit.choose(pop, circuit.select(self.head, self.successors), self.head)


def generate(rng: Rng, *, depth: int, bits: int, steps: int) -> Generated:
    circuit = Circuit()
    queue, ring = ShiftQueue(circuit, depth, bits), RingBuffer(circuit, rng, depth, bits)
    faults, empty = [], TRUE
    for _ in range(steps):
        push = circuit.both(circuit.new(), -circuit.equals(queue.count, depth))
        pop = circuit.both(circuit.new(), -empty)
        data = circuit.news(bits)
        queue.step(push, pop, data)
        ring.step(push, pop, data)
        empty = circuit.equals(queue.count, 0)
        faults.append(circuit.both(-empty, -circuit.equal(queue.slots[0], ring.front())))
    circuit.add(*faults)
    return circuit, Answer.UNSAT
