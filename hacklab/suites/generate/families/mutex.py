"""Bounded model checking: a ticket lock never lets in two threads, under any schedule. UNSAT."""

from itertools import combinations

from hacklab.common.words import Answer
from hacklab.suites.generate.arithmetic import add
from hacklab.suites.generate.circuit import Circuit, constant
from hacklab.suites.generate.formula import FALSE
from hacklab.suites.generate.generator import Generated, require
from hacklab.suites.generate.rng import Rng

CATEGORY = "application"


def generate(rng: Rng, *, threads: int, bits: int, steps: int) -> Generated:
    require(threads.bit_length() <= bits <= 64, "bits is up to 64, and enough to count the threads")
    circuit = Circuit()
    stride = constant(rng.bits(bits) | 1, bits)
    next_ticket = serving = constant(rng.bits(bits), bits)
    tickets = [circuit.news(bits) for _ in range(threads)]
    waiting, inside = [FALSE] * threads, [FALSE] * threads
    clashes = []
    for _ in range(steps):
        draws, leaves = [], []
        for thread, runs in enumerate(circuit.one_of(threads)):
            draw = circuit.all((runs, -waiting[thread], -inside[thread]))
            enter = circuit.all((runs, waiting[thread], circuit.equal(tickets[thread], serving)))
            leave = circuit.both(runs, inside[thread])
            tickets[thread] = circuit.choose(draw, next_ticket, tickets[thread])
            waiting[thread] = circuit.either(draw, circuit.both(waiting[thread], -enter))
            inside[thread] = circuit.either(enter, circuit.both(inside[thread], -leave))
            draws.append(draw)
            leaves.append(leave)
        next_ticket, serving = (
            circuit.choose(circuit.any(events), add(circuit, counter, stride), counter)
            for events, counter in ((draws, next_ticket), (leaves, serving))
        )
        clashes += [circuit.both(a, b) for a, b in combinations(inside, 2)]
    circuit.add(*clashes)
    return circuit, Answer.UNSAT
