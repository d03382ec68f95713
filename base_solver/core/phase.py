"""Which value to try: the one that the variable had last, and at first false.

A jump or a restart also undoes assignments that had no part in the conflict. Phase saving brings
them back without a new search (Pipatsrisawat and Darwiche, 2007).
"""

from ..native import Var
from .literals import is_positive, var
from .state import State


def pick_phase(s: State, v: Var) -> bool:
    return s.phases[v]


def save_phases(s: State, kept: int) -> None:
    """Called just before backtracking cuts the trail down to its first `kept` literals."""
    if s.phase_saving == 0:
        return
    first = kept if s.phase_saving == 2 else s.level_starts[-1] + 1
    for i in range(first, len(s.trail)):
        s.phases[var(s.trail[i])] = is_positive(s.trail[i])
