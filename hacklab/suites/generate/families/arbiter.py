"""Bounded model checking: a round-robin arbiter serves every client in time. UNSAT."""

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import increment
from hacklab.suites.generate.circuit import Circuit, constant
from hacklab.suites.generate.formula import FALSE, TRUE
from hacklab.suites.generate.generator import Generated
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, clients: int, steps: int) -> Generated:
    circuit = Circuit()
    width = clients.bit_length()
    numbers = rng.shuffled(range(clients))
    last = constant(numbers[-1], width)
    waiting, waited = [FALSE] * clients, [constant(0, width)] * clients
    starved = []
    for _ in range(steps):
        # A client asks when it likes, and then keeps asking until it is served.
        asking = [circuit.either(waits, circuit.new()) for waits in waiting]
        served_last = [circuit.equals(last, number) for number in numbers]
        for client, grant in enumerate(_grants(circuit, asking, served_last)):
            last = circuit.choose(grant, constant(numbers[client], width), last)
            waiting[client] = circuit.both(asking[client], -grant)
            longer = increment(circuit, waited[client])
            waited[client] = [circuit.both(waiting[client], bit) for bit in longer]
            starved.append(circuit.equals(waited[client], clients))
    circuit.add(*starved)
    return circuit, Answer.UNSAT


def _grants(circuit: Circuit, asking: list[int], served_last: list[int]) -> list[int]:
    """Serve the first client that asks after the one served last, or else the first of all."""
    after, free = FALSE, TRUE
    grants = []
    for asks, was_last in zip(asking, served_last, strict=True):
        grants.append(circuit.all((free, after, asks)))
        free, after = circuit.both(free, -grants[-1]), circuit.either(after, was_last)
    for client, asks in enumerate(asking):
        grants[client] = circuit.either(grants[client], circuit.both(free, asks))
        free = circuit.both(free, -asks)
    return grants
