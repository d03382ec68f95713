"""Bounded model checking: credit-based flow control never overfills the receiver. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add, increment
from hacklab.suites.generate.circuit import Circuit, Word, constant
from hacklab.suites.generate.formula import FALSE
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, slots: int, delay: int, steps: int) -> Generated:
    """A packet costs the sender a credit, which comes back once the packet has been used."""
    circuit = Circuit()
    width = (slots + 1).bit_length()
    # The counters wrap around, and the seed says which of their values stands for none.
    no_credit, no_packet = rng.bits(width), rng.bits(width)
    credit, held = constant(no_credit + slots, width), constant(no_packet, width)
    packets, refunds = [FALSE] * delay, [FALSE] * delay
    overflows = []
    for _ in range(steps):
        send = circuit.both(circuit.new(), -circuit.equals(credit, no_credit))
        use = circuit.both(circuit.new(), -circuit.equals(held, no_packet))
        credit = _counted(circuit, credit, refunds.pop(0), send)
        held = _counted(circuit, held, packets.pop(0), use)
        packets.append(send)
        refunds.append(use)
        overflows.append(circuit.equals(held, no_packet + slots + 1))
    circuit.add(*overflows)
    return circuit, Answer.UNSAT


def _counted(circuit: Circuit, counter: Word, up: int, down: int) -> Word:
    return add(circuit, increment(circuit, counter, up), [down] * len(counter))
