"""The MUS tracks: `v` lines name the clauses, or the groups, of a minimal unsatisfiable subset."""

from __future__ import annotations

import sys

from ...cli import report
from ...loading import load
from ..driver import Driver
from .extractor import Extractor
from .oracle import Oracle
from .reading import GroupReading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO

NUMBERS_PER_LINE = 16


class MusDriver(Driver):
    def __init__(
        self, settings: dict[str, Any], options: dict[str, Any], proof: BinaryIO | None
    ) -> None:
        super().__init__(settings, options, proof)
        self.unit = load("clause_groups", self.interpreted, settings["checked"])
        self.extractor: Extractor | None = None
        self.mus: list[int] | None = None
        self.model: list[int] | None = None

    def run(self, file: str) -> None:
        ignored = [flag for flag in ("proof", "dimacs") if self.settings[flag]]
        report.warn([f"-{flag} has no effect when looking for a MUS." for flag in ignored])
        formula = self.unit.new_formula()
        reading = GroupReading(self.unit, formula, sys.stdin.buffer if file == "-" else file)
        reading.run()
        report.warn(reading.warnings)
        kind = "groups" if self.unit.form(formula) == "gcnf" else "clauses"
        oracle = Oracle(self.unit, formula, self.unit.finish_reading(formula), self.new_solver)
        self._show(f"read {len(oracle.open)} {kind}")
        self.extractor = extractor = Extractor(oracle)
        if not extractor.refute():
            unused = range(-oracle.variables - 1, -reading.declared_variables - 1, -1)
            self.model = [*oracle.solver.model()[: oracle.variables], *unused]
            return
        self._show(f"the first refutation uses {len(oracle.open)} {kind}")
        self.mus = extractor.minimize()
        self._show(f"the MUS has {len(self.mus)} {kind}")

    def print_answer(self) -> int:
        if self.mus is not None:
            print("s UNSATISFIABLE", *_value_lines(self.mus), sep="\n")
            return 20
        if self.model is not None:
            report.comment("the formula is satisfiable, so it has no MUS; here is a model")
            print("s SATISFIABLE", *_value_lines(self.model), sep="\n")
            return 10
        print("s UNKNOWN")
        return 0

    def result_lines(self) -> list[str]:
        for word, numbers in (("UNSAT", self.mus), ("SAT", self.model)):
            if numbers is not None:
                return [word, " ".join(map(str, [*numbers, 0]))]
        return super().result_lines()

    def counters(self) -> dict[str, float]:
        return super().counters() | (self.extractor.counters if self.extractor else {})

    def _show(self, text: str) -> None:
        if self.verbosity:
            report.comment(text)
            sys.stdout.flush()


def _value_lines(numbers: list[int]) -> list[str]:
    words = [*map(str, numbers), "0"]
    starts = range(0, len(words), NUMBERS_PER_LINE)
    return [" ".join(["v", *words[start : start + NUMBERS_PER_LINE]]) for start in starts]
