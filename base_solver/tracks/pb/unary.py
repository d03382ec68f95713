"""Counting in unary: `outputs[i]` is forced true once more than i inputs are.

Nothing forces an output false. That is enough to bound a count from above, at half the clauses.
"""

from __future__ import annotations

from .certificate import derive
from .formula import Formula

LARGEST_DIRECT_MERGE = 64  # pairs of inputs; beyond that, splitting gives fewer clauses


def count(formula: Formula, inputs: list[int], limit: int) -> list[int]:
    """The first `limit` outputs of a merge sort: a cardinality network (Asín and others)."""
    if len(inputs) <= 1:
        return inputs[:limit]
    half = len(inputs) // 2
    left, right = count(formula, inputs[:half], limit), count(formula, inputs[half:], limit)
    return merge(formula, left, right, limit)


def count_size(inputs: int, limit: int, certified: bool = False) -> int:
    """About how many clauses `count` takes. Those with a long derivation count several times."""
    if certified:
        width = min(inputs, limit)
        return inputs * (width + 2) * (1 + width // LARGEST_DIRECT_MERGE)
    depth = min(inputs, limit).bit_length()
    return inputs * (depth * depth * 2 // 3 + 2)


def merge(formula: Formula, left: list[int], right: list[int], limit: int) -> list[int]:
    """The sum of two unary numbers, by Batcher's odd-even merge until they are short."""
    left, right = left[:limit], right[:limit]
    if not left or not right:
        return left or right
    is_short = len(left) * len(right) <= LARGEST_DIRECT_MERGE or min(len(left), len(right)) <= 2
    # The wires inside an odd-even merge mean no inequality, so a certificate cannot define them.
    if is_short or formula.journal:
        outputs = formula.new_variables(min(len(left) + len(right), limit))
        for size, output in enumerate(outputs, start=1):
            _force_output(formula, left, right, size, output)
        return outputs
    evens = merge(formula, left[::2], right[::2], limit // 2 + 1)
    odds = merge(formula, left[1::2], right[1::2], limit // 2)
    outputs = evens[:1]
    for i in range(max(len(odds), len(evens) - 1)):
        outputs += merge(formula, evens[i + 1 : i + 2], odds[i : i + 1], limit - len(outputs))
    return outputs


def _force_output(
    formula: Formula, left: list[int], right: list[int], size: int, output: int
) -> None:
    """One clause for each way in which the two numbers can add up to `size`."""
    formula.note(derive.counter_output, output, size, left, right)
    if size <= len(left):
        formula.add(-left[size - 1], output)
    if size <= len(right):
        formula.add(-right[size - 1], output)
    for i in range(max(1, size - len(right)), min(size - 1, len(left)) + 1):
        formula.add(-left[i - 1], -right[size - i - 1], output)


class Totaliser:
    """A tree of direct merges (Bailleux and Boufkhad) that makes its outputs only on demand."""

    def __init__(self, formula: Formula, inputs: list[int]) -> None:
        self.formula, self.inputs = formula, inputs
        half = len(inputs) // 2
        parts = (inputs[:half], inputs[half:]) if half else ()
        self.children = [Totaliser(formula, part) for part in parts]
        self.outputs = [] if half else inputs

    def grow(self, limit: int) -> list[int]:
        """Its outputs, of which there are now `limit`, or as many as inputs."""
        while len(self.outputs) < min(limit, len(self.inputs)):
            size = len(self.outputs) + 1
            left, right = (child.grow(size) for child in self.children)
            self.outputs.append(self.formula.new_variable())
            _force_output(self.formula, left, right, size, self.outputs[-1])
        return self.outputs
