"""The caller's hold on a running solver: budgets, interrupts, signals and progress."""

from ..native import let_python_run
from .state import State

HEARTBEAT_WORK = 20_000  # a few milliseconds


def should_stop(s: State) -> bool:
    out_of_budget = s.conflicts >= s.conflict_limit or s.propagations >= s.propagation_limit
    return out_of_budget or s.interrupted


def heartbeat(s: State) -> None:
    """Call often, where the state is consistent: a signal handler may raise from here."""
    s.next_heartbeat -= 10
    if s.propagations >= s.next_heartbeat:
        s.next_heartbeat = s.propagations + HEARTBEAT_WORK
        let_python_run()
        if s.listener is not None:
            s.listener()
