"""Bounded model checking: memory behind a write-back cache reads like plain memory. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.circuit import Circuit, Word, constant
from hacklab.suites.generate.formula import TRUE
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def _store(circuit: Circuit, cells: list[Word], when: int, address: Word, data: Word) -> None:
    for place, old in enumerate(cells):
        cells[place] = circuit.choose(circuit.both(when, circuit.equals(address, place)), data, old)


class CachedMemory:
    """A direct-mapped cache. A line is a valid bit, a dirty bit, an address and the data."""

    def __init__(self, circuit: Circuit, cells: list[Word], index_bits: int, rng: Rng) -> None:
        self.circuit = circuit
        address_bits = len(cells).bit_length() - 1
        self.wiring = [(rng.sign(), place) for place in rng.shuffled(range(address_bits))]
        self.cells = list(cells)
        for address, cell in enumerate(cells):
            wired = self._physical(constant(address, address_bits))
            self.cells[sum(1 << place for place, bit in enumerate(wired) if bit == TRUE)] = cell
        self.taps = [rng.sample(range(address_bits), 2) for _ in range(index_bits)]
        self.lines = [constant(0, 2 + address_bits + len(cells[0]))] * (1 << index_bits)

    def _physical(self, address: Word) -> Word:
        """The memory's address lines are crossed and inverted, as the seed says."""
        return [sign * address[place] for sign, place in self.wiring]

    def access(self, write: int, address: Word, data: Word) -> Word:
        """Return what the address held, and put `data` there if this is a write."""
        circuit = self.circuit
        index = [circuit.xor(address[i], address[j]) for i, j in self.taps]
        valid, dirty, *rest = circuit.select(index, self.lines)
        owner, held = rest[: len(address)], rest[len(address) :]
        hit = circuit.both(valid, circuit.equal(owner, address))
        value = circuit.choose(hit, held, circuit.select(self._physical(address), self.cells))
        _store(circuit, self.cells, circuit.all((valid, dirty, -hit)), self._physical(owner), held)
        flags = [TRUE, circuit.either(write, circuit.both(hit, dirty))]
        line = flags + address + circuit.choose(write, data, value)
        _store(circuit, self.lines, TRUE, index, line)
        return value


def generate(rng: Rng, *, cells: int, lines: int, bits: int, steps: int) -> Generated:
    require(cells.bit_count() == lines.bit_count() == 1, "cells and lines are powers of two")
    require(cells >= 4, "cells is at least 4")
    circuit = Circuit()
    plain = [circuit.news(bits) for _ in range(cells)]
    cached = CachedMemory(circuit, plain, lines.bit_length() - 1, rng)
    faults = []
    for _ in range(steps):
        write, data = circuit.new(), circuit.news(bits)
        address = circuit.news(cells.bit_length() - 1)
        value = cached.access(write, address, data)
        faults.append(-circuit.equal(value, circuit.select(address, plain)))
        _store(circuit, plain, write, address, data)
    circuit.add(*faults)
    return circuit, Answer.UNSAT
