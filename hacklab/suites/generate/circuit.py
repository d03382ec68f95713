"""Gates as clauses (Tseitin's encoding), with constants folded and equal gates shared."""

from collections.abc import Iterable, Sequence
from typing import Any

from hacklab.suites.generate.formula import FALSE, TRUE, Formula

Word = list[int]
"""The literals of a number, lowest bit first."""

Gate = tuple[Any, ...]
"""Its kind, which is "and", "xor" or "mux", and then its input literals."""


def constant(value: int, bits: int) -> Word:
    return [TRUE if value >> place & 1 else FALSE for place in range(bits)]


class Circuit(Formula):
    """Each gate returns the literal of its output; `-literal` is its negation."""

    def __init__(self) -> None:
        super().__init__()
        self._gates: dict[Gate, int] = {}

    def start_copy(self) -> dict[int, Gate]:
        """Stop sharing the gates made so far, and give them by output, inputs first."""
        gates, self._gates = self._gates, {}
        return {output: gate for gate, output in gates.items()}

    def all(self, literals: Iterable[int]) -> int:
        inputs = set(literals) - {TRUE}
        if FALSE in inputs or any(-literal in inputs for literal in inputs):
            return FALSE
        if len(inputs) <= 1:
            return inputs.pop() if inputs else TRUE
        ordered = sorted(inputs)
        if (key := ("and", *ordered)) not in self._gates:
            output = self._gates[key] = self.new()
            self.clauses += [[-output, literal] for literal in ordered]
            self.clauses.append([output, *(-literal for literal in ordered)])
        return self._gates[key]

    def any(self, literals: Iterable[int]) -> int:
        return -self.all(-literal for literal in literals)

    def both(self, a: int, b: int) -> int:
        return self.all((a, b))

    def either(self, a: int, b: int) -> int:
        return -self.all((-a, -b))

    def xor(self, a: int, b: int) -> int:
        sign = 1 if (a > 0) == (b > 0) else -1
        a, b = sorted((abs(a), abs(b)))
        if a == b:
            return sign * FALSE
        if b == TRUE:
            return sign * -a
        if (key := ("xor", a, b)) not in self._gates:
            out = self._gates[key] = self.new()
            self.clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        return sign * self._gates[key]

    def mux(self, choose: int, then: int, otherwise: int) -> int:
        if then == otherwise:
            return then
        if TRUE in (abs(choose), abs(then), abs(otherwise)):
            return self.either(self.both(choose, then), self.both(-choose, otherwise))
        if (key := ("mux", choose, then, otherwise)) not in self._gates:
            output = self._gates[key] = self.new()
            for guard, value in ((-choose, then), (choose, otherwise)):
                self.add(guard, -value, output)
                self.add(guard, value, -output)
        return self._gates[key]

    def choose(self, condition: int, then: Word, otherwise: Word) -> Word:
        return [self.mux(condition, a, b) for a, b in zip(then, otherwise, strict=True)]

    def select(self, address: Word, words: Sequence[Word]) -> Word:
        """A tree of multiplexers. Addresses past the end give one of the last words."""
        for bit in address:
            pairs = [words[place : place + 2] for place in range(0, len(words), 2)]
            words = [self.choose(bit, pair[-1], pair[0]) for pair in pairs]
        return words[0]

    def xor_words(self, a: Word, b: Word) -> Word:
        return [self.xor(x, y) for x, y in zip(a, b, strict=True)]

    def equal(self, a: Word, b: Word) -> int:
        return -self.any(self.xor_words(a, b))

    def equals(self, word: Word, value: int) -> int:
        return self.equal(word, constant(value, len(word)))

    def fix(self, word: Word, value: int) -> None:
        for place, literal in enumerate(word):
            self.add(literal if value >> place & 1 else -literal)
