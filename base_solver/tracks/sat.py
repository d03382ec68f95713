"""The main track: one formula, one answer."""

from __future__ import annotations

import io
import sys

from ..cli import report
from ..dimacs import write_renumbered
from ..library import Solver
from .driver import Driver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import BinaryIO

    from ..rewriting import Formula

ANSWER_LINES = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}
RESULT_LINES = {True: "SAT", False: "UNSAT", None: "INDET"}
EXIT_CODES = {True: 10, False: 20, None: 0}
LITERALS_PER_LINE = 16


class SatDriver(Driver):
    answer: bool | None = None
    rewritten: Formula | None = None

    def run(self, file: str) -> None:
        solver = self.new_solver(proof=self.proof, binary_proof=self.settings["binary-proof"])
        source = sys.stdin.buffer if file == "-" else file
        if self.options["prs"] or self.options["bva"]:
            source = io.BytesIO(self._rewrite(source))
        report.warn(solver.read(source))
        if not self.rewritten:  # or else the proof may hold variables that the solver has not seen
            solver.allow_new_variables()
        self._show_sizes(solver, "read")
        is_open = solver.preprocess()
        self._show_sizes(solver, "simplified")
        if self.settings["dimacs"]:
            write_renumbered(solver.clauses() if is_open else [[1], [-1]], self.settings["dimacs"])
            self.answer = None if is_open else False
            return
        if is_open and self.verbosity and not self.settings["explain"]:
            solver.on_progress(report.ProgressTable(solver, self.verbosity))
        self.answer = solver.solve()

    def print_answer(self) -> int:
        print(f"s {ANSWER_LINES[self.answer]}")
        if self.answer:
            sys.stdout.writelines(f"v {line}\n" for line in self._model_lines())
            print("v 0")
        return EXIT_CODES[self.answer]

    def result_lines(self) -> list[str]:
        model = [" ".join([*self._model_lines(), "0"])] if self.answer else []
        return [RESULT_LINES[self.answer], *model]

    def model_and_declared(self) -> tuple[list[int], int]:
        """The model in the file's terms, and how many variables its header declares."""
        model = self.solvers[0].model()
        if self.rewritten:
            return self.rewritten.extend_model(model), self.rewritten.declared_variables
        return model, self.solvers[0].sizes()["declared_variables"]

    def _rewrite(self, source: str | BinaryIO) -> bytes:
        from ..rewriting import ORDERS, TIE_BREAKS, Formula

        options = self.options
        formula = self.rewritten = Formula(
            interpreted=self.interpreted,
            checked=self.settings["checked"],
            proof=self.proof,
            binary_proof=self.settings["binary-proof"],
        )
        report.warn(formula.read(source))
        if options["prs"]:
            formula.prs()
        if options["bva"]:
            configuration = f"{ORDERS[options['bva-order']]}-{TIE_BREAKS[options['bva-tie']]}"
            formula.bva(configuration, int(options["rnd-seed"]))
        return formula.text()

    def _model_lines(self) -> Iterator[str]:
        """Variables that the header declares and no clause uses get a value too."""
        model, declared = self.model_and_declared()
        unused = range(-len(model) - 1, -declared - 1, -1)
        for literals in (model, unused):
            for start in range(0, len(literals), LITERALS_PER_LINE):
                yield " ".join(map(str, literals[start : start + LITERALS_PER_LINE]))

    def _show_sizes(self, solver: Solver, stage: str) -> None:
        if self.verbosity:
            report.print_sizes(solver, stage)
