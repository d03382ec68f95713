"""The MUS tracks: `v` lines name the clauses, or the groups, of a minimal unsatisfiable subset."""

from __future__ import annotations

import gc
import sys

from .. import report
from ..driver import Driver
from .extractor import Extractor
from .reading import FormulaReading

NUMBERS_PER_LINE = 16


class MusDriver(Driver):
    extractor: Extractor | None = None
    mus: list[int] | None = None
    model: list[int] | None = None

    def run(self, file: str) -> None:
        gc.disable()  # it would walk over every clause again and again, and there are no cycles
        ignored = [flag for flag in ("proof", "dimacs") if self.settings[flag]]
        report.warn([f"-{flag} has no effect when looking for a MUS." for flag in ignored])
        reading = FormulaReading(sys.stdin.buffer if file == "-" else file)
        formula = reading.formula()
        report.warn(reading.warnings)
        kind = "groups" if reading.core.has_groups else "clauses"
        self.extractor = extractor = Extractor(formula, self.new_solver)
        self._show(f"read {len(extractor.oracle.open)} {kind}")
        if not extractor.refute():
            model = extractor.oracle.model()
            variables = max(formula.variables, reading.declared_variables)
            self.model = [*model, *range(-len(model) - 1, -variables - 1, -1)]
            return
        self._show(f"the first refutation uses {len(extractor.oracle.open)} {kind}")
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
