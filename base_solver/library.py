"""The solver as a Python object. Literals are DIMACS numbers: 3 and -3."""

from __future__ import annotations

from . import dimacs
from .loading import load
from .option_table import find_option, read_counters, read_options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from os import PathLike
    from typing import BinaryIO

SIGNATURE = ("restarts", "conflicts", "decisions", "propagations", "conflict_literals")
ANSWERS = {10: True, 20: False, 0: None}
UNLIMITED = 2**62


class Solver:
    """An incremental solver. Keyword options are MiniSat's, as in `Solver(var_decay=0.9)`.

    Unlike the program it preprocesses only with `pre=True`, because that eliminates variables:
    `freeze` those that later clauses or assumptions will name. `proof` is a binary file, open for
    writing, that receives DRAT.
    """

    def __init__(
        self,
        *,
        interpreted: bool = False,
        checked: bool = False,
        proof: BinaryIO | None = None,
        binary_proof: bool = True,
        **options: float | str,
    ) -> None:
        table = read_options()
        values = {"pre": False}
        for name, value in options.items():
            option = find_option(table, name)
            values[option.field] = option.parse(str(value))
        self._core = load("core", interpreted, checked)
        self._state = self._core.new_state(values, proof, binary_proof)
        self._answer: bool | None = None
        self._has_preprocessed = False
        self._declared = self._model_size = 0

    def add_clause(self, literals: Iterable[int]) -> None:
        self._core.add_numbers(self._state, list(literals))

    def read(self, file: PathLike[str] | str | BinaryIO) -> list[str]:
        """Add the clauses of a DIMACS file, plain or compressed, and return any warnings."""
        reading = dimacs.Reading(self._core, self._state, file)
        reading.run()
        self._declared = max(self._declared, reading.declared_variables)
        return reading.warnings

    def freeze(self, variable: int) -> None:
        """Shield a variable from elimination."""
        self._core.freeze_variable(self._state, variable)

    def allow_new_variables(self) -> None:
        """Promise to name no new variables and to share no clauses, so that a hack may add some."""
        self._core.allow_new_variables(self._state)

    def set_phase(self, *literals: int) -> None:
        """Try each of these literals first when its variable is next decided."""
        self._core.suggest_phases(self._state, list(literals))

    def preprocess(self) -> bool:
        """What the first `solve` does before it searches. False if that refutes the clauses."""
        self._has_preprocessed = True
        return bool(self._core.run_preprocessing(self._state))

    def solve(self, assumptions: Iterable[int] = ()) -> bool | None:
        """Whether the clauses can hold with these literals true; None if stopped before knowing."""
        assumed = list(assumptions)
        self._answer = None
        if not self._has_preprocessed:
            for literal in assumed:
                self.freeze(literal)
            self.preprocess()
        try:
            self._answer = ANSWERS[self._core.run_search(self._state, assumed)]
        finally:
            self._core.set_interrupted(self._state, False)
        if self._answer:
            self._model_size = self.sizes()["variables"]
        return self._answer

    def model(self) -> list[int]:
        """After `solve` gave True: the true literal of each variable, from 1 up."""
        if not self._answer:
            raise ValueError("there is no model: the last call to solve did not return True")
        model: list[int] = self._core.model_numbers(self._state, self._model_size)
        return model

    def failed(self) -> list[int]:
        """After `solve` gave False: some assumptions, maybe none, that cannot all hold."""
        if self._answer is not False:
            raise ValueError("no assumption failed: the last call to solve did not return False")
        failed: list[int] = self._core.failed_numbers(self._state)
        return failed

    def set_budget(self, conflicts: int | None = None, propagations: int | None = None) -> None:
        """Make `solve` give up after so many more, counted from now; None is no limit."""
        state = self._state
        self._core.set_limits(
            state,
            UNLIMITED if conflicts is None else min(state.conflicts + conflicts, UNLIMITED),
            UNLIMITED
            if propagations is None
            else min(state.propagations + propagations, UNLIMITED),
        )

    def interrupt(self) -> None:
        """From another thread or a signal handler: make the running, or next, `solve` give None."""
        self._core.set_interrupted(self._state, True)

    def on_progress(self, listener: Callable[[], object] | None) -> None:
        """Call `listener` every few milliseconds of work. It may look, and `interrupt`."""
        self._state.listener = listener

    def share(self, imports: list[int], export_limit: int) -> None:
        """Import implied clauses, each ending in 0; export those learnt up to this LBD."""
        self._core.set_sharing(self._state, imports, export_limit)

    def exports(self) -> list[int]:
        """The clauses exported since the last call, each ending in 0."""
        exports: list[int] = self._core.take_exports(self._state)
        return exports

    def log_deletions(self, wanted: bool) -> None:
        """Whether the proof is told of removed clauses, which another writer may still need."""
        self._core.set_deletions(self._state, wanted)

    def signature(self) -> dict[str, int]:
        return {name: getattr(self._state, name) for name in SIGNATURE}

    def counters(self) -> dict[str, float]:
        """All counters, those of the signature first."""
        return {name: getattr(self._state, name) for name in read_counters()}

    def sizes(self) -> dict[str, int]:
        """How many variables, fixed variables, clauses, learnts and literals there are now."""
        sizes: dict[str, int] = self._core.sizes(self._state)
        return {**sizes, "declared_variables": self._declared}

    def clauses(self) -> list[list[int]]:
        """What is left of the added clauses: satisfiable exactly if they are."""
        clauses: list[list[int]] = self._core.remaining_clauses(self._state)
        return clauses
