"""When to drop all decisions and start afresh, keeping what has been learnt.

The first decisions were made when the solver knew least, and a bad one can cost a very long time
(Gomes, Selman and Kautz, 1998). The runs follow the sequence of Luby, Sinclair and Zuckerman
(1993), which mixes many short runs with a few ever longer ones.
"""

from math import pow

from .state import State
from .trail import backtrack

LONGEST_RUN = 1e18


def should_restart(s: State) -> bool:
    """Asked whenever propagation ends without a conflict. `restart` must make it false."""
    return s.restart_countdown <= 0


def restart(s: State) -> None:
    backtrack(s, 0)
    start_run(s)


def count_conflict(s: State) -> None:
    """Once a conflict: `s.learnt` is ready, and the solver has not yet jumped back."""
    s.restart_countdown -= 1


def plan_restarts(s: State) -> None:
    """At the start of each call to solve."""
    s.restart_index = 0
    start_run(s)


def start_run(s: State) -> None:
    s.restarts += 1
    s.restart_countdown = run_length(s, s.restart_index)
    s.restart_index += 1


def run_length(s: State, index: int) -> int:
    exponent = luby_exponent(index + 1) if s.luby else index
    return int(min(pow(s.rinc, exponent) * s.rfirst, LONGEST_RUN))


def luby_exponent(n: int) -> int:
    """Term n, counted from 1, of the Luby sequence 1, 1, 2, 1, 1, 2, 4, … is 2 to this power."""
    exponent = 0
    while 2 << exponent <= n:
        exponent += 1
    if n == (2 << exponent) - 1:
        return exponent
    return luby_exponent(n - (1 << exponent) + 1)
