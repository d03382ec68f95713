"""What the program asks of each track: solve a file, and say how far that got."""

from __future__ import annotations

from ..library import Solver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO


class Driver:
    """`settings` are the program's own flags, and `options` the solver's, by their flag names."""

    def __init__(
        self, settings: dict[str, Any], options: dict[str, Any], proof: BinaryIO | None
    ) -> None:
        self.settings, self.options, self.proof = settings, options, proof
        self.verbosity: int = settings["verb"]
        self.interpreted: bool = settings["interpreted"] or settings["explain"]
        self.solvers: list[Solver] = []

    def run(self, file: str) -> None:
        """Solve the file, or standard input for "-". A signal may end this at any point."""
        raise NotImplementedError

    def print_answer(self) -> int:
        """Print the `s` and `v` lines for what `run` has found, and return the exit code."""
        raise NotImplementedError

    def result_lines(self) -> list[str]:
        """What goes into MiniSat's result file."""
        return ["INDET"]

    def new_solver(self, **overrides: Any) -> Solver:
        """A solver in the mode and with the options that the flags ask for."""
        mode = {"interpreted": self.interpreted, "checked": self.settings["checked"]}
        self.solvers.append(Solver(**mode | self.options | overrides))
        return self.solvers[-1]

    def counters(self) -> dict[str, float]:
        """Summed over all its solvers."""
        total: dict[str, float] = {}
        for solver in self.solvers:
            for name, count in solver.counters().items():
                total[name] = total.get(name, 0) + count
        return total

    def usage_of_children(self) -> tuple[float, int]:
        """Their CPU seconds, and the sum of their `ru_maxrss`."""
        return 0.0, 0
