"""The parity of the same bits in two random orders, said to differ (Chew and Heule). UNSAT."""

from functools import reduce

from hacklab.common.words import Answer
from hacklab.suites.circuit import Circuit
from hacklab.suites.dice import Dice
from hacklab.suites.generator import Generated

CATEGORY = "crafted"


def generate(dice: Dice, *, bits: int) -> Generated:
    circuit = Circuit()
    inputs = circuit.news(bits)
    circuit.add(reduce(circuit.xor, inputs))
    circuit.add(-reduce(circuit.xor, dice.shuffled(inputs)))
    return circuit, Answer.UNSAT
