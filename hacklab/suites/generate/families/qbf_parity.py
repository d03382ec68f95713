"""A QBF: some word's parity equals both truth values (Beyersdorff, Chew and Janota). False."""

from functools import reduce

from hacklab.common.words import Answer
from hacklab.suites.generate.circuit import Circuit
from hacklab.suites.generate.quantifying import Quantified, exists, for_all, quantified
from hacklab.suites.generate.rng import Rng

CATEGORY = "crafted"
FORMAT = "qdimacs"


def generate(rng: Rng, *, bits: int) -> Quantified:
    circuit = Circuit()
    word, value = circuit.news(bits), circuit.new()
    parity = reduce(circuit.xor, rng.shuffled(word))
    circuit.add(value, -parity)
    circuit.add(-value, parity)
    return quantified(circuit, exists(word), for_all([value])), Answer.UNSAT
