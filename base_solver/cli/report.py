"""What the program prints: warnings, progress and statistics, all as comment lines."""

from __future__ import annotations

import resource
import sys
import time

from ..library import SIGNATURE, Solver

COLUMNS = ("seconds", "conflicts", "restarts", "variables", "clauses", "learnts", "limit")


def comment(text: str) -> None:
    print("\n".join(f"c {line}" for line in text.splitlines()))


def warn(warnings: list[str]) -> None:
    for warning in warnings:
        print(f"c warning: {warning}", file=sys.stderr)


def print_sizes(solver: Solver, stage: str) -> None:
    sizes = solver.sizes()
    size = f"{_open_variables(solver)} open variables, {sizes['clauses']} clauses"
    comment(f"{stage} at {time.process_time():.2f} s: {size}")


class ProgressTable:
    """Prints a row whenever the number of conflicts has grown by a factor."""

    def __init__(self, solver: Solver, verbosity: int) -> None:
        self.solver = solver
        self.growth = 1.5 if verbosity == 1 else 1.1
        self.next_row = 100.0
        comment(" ".join(f"{column:>10}" for column in COLUMNS))

    def __call__(self) -> None:
        signature = self.solver.signature()
        if signature["conflicts"] < self.next_row:
            return
        self.next_row = signature["conflicts"] * self.growth
        sizes = self.solver.sizes()
        row = [f"{time.process_time():.2f}", signature["conflicts"], signature["restarts"]]
        row += [_open_variables(self.solver), sizes["clauses"], sizes["learnts"]]
        comment(" ".join(f"{cell:>10}" for cell in [*row, sizes["learnt_limit"]]))
        sys.stdout.flush()


def _open_variables(solver: Solver) -> int:
    sizes = solver.sizes()
    return sizes["variables"] - sizes["fixed"] - sizes["eliminated"]


def print_statistics(counters: dict[str, float], verbosity: int, others: tuple[float, int]) -> None:
    """`others` are the CPU seconds and the peak memory of the processes that helped."""
    seconds = max(time.process_time() + others[0], 1e-6)
    if verbosity:
        for name in SIGNATURE:
            rate = f"({counters[name] / seconds:.0f} /sec)"
            comment(f"{name.replace('_', ' '):22}: {counters[name]:<14} {rate}")
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss + others[1]
        comment(
            f"{'Memory used':22}: {peak / 2 ** (20 if sys.platform == 'darwin' else 10):.2f} MB"
        )
        comment(f"{'CPU time':22}: {seconds:.3f} s")
    comment("signature: " + " ".join(f"{name}={counters.pop(name)}" for name in SIGNATURE))
    comment("counters: " + " ".join(f"{name}={count + 0}" for name, count in counters.items()))
