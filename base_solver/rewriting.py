"""The preprocessors as a Python object: read a formula, rewrite it, and map models back."""

from __future__ import annotations

from .dimacs import Reading
from .loading import load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from os import PathLike
    from typing import BinaryIO

# In the order of the options bva-order and bva-tie.
ORDERS = ("D", "I", "R")
TIE_BREAKS = ("3H", "M", "L", "R")
CONFIGURATIONS = tuple(f"{order}-{tie_break}" for order in ORDERS for tie_break in TIE_BREAKS)
BVA_EFFORT = 10**10  # clauses looked at; some minutes


class Formula:
    """Variables keep their numbers, and added ones come above them. `proof` receives DRAT."""

    def __init__(
        self,
        *,
        interpreted: bool = False,
        checked: bool = False,
        proof: BinaryIO | None = None,
        binary_proof: bool = True,
        deletions: bool = True,
    ) -> None:
        self._unit = load("preprocessors", interpreted, checked)
        self._formula = self._unit.new_formula()
        self.declared_variables = self._original_variables = 0
        self.log_to(proof, binary_proof, deletions)

    def log_to(self, proof: BinaryIO | None, binary: bool = True, deletions: bool = True) -> None:
        """Send the steps from now on to another file."""
        self._unit.set_proof(self._formula, proof, binary, deletions)

    def read(self, file: PathLike[str] | str | BinaryIO) -> list[str]:
        """Take the clauses of a DIMACS file, once, and return any warnings."""
        reading = Reading(self._unit, self._formula, file)
        reading.run()
        self.declared_variables = reading.declared_variables
        self._original_variables = self.variables
        return reading.warnings

    def prs(self) -> None:
        """Unit propagation, resolution checking and equivalent literals."""
        self._unit.run_prs(self._formula)

    def bva(self, configuration: str = "D-M", seed: int = 1, effort: int = BVA_EFFORT) -> None:
        """Bounded variable addition. Stopping when the effort is spent is safe."""
        if configuration not in CONFIGURATIONS:
            raise ValueError(f"the configuration must be one of {', '.join(CONFIGURATIONS)}.")
        order, tie_break = divmod(CONFIGURATIONS.index(configuration), len(TIE_BREAKS))
        self._unit.run_bva(self._formula, order, tie_break, 1 + seed % (2**31 - 2), effort)

    @property
    def variables(self) -> int:
        return int(self._unit.sizes(self._formula)[0])

    @property
    def clause_count(self) -> int:
        return 1 if self.refuted else int(self._unit.sizes(self._formula)[1])

    @property
    def refuted(self) -> bool:
        return bool(self._unit.sizes(self._formula)[2])

    def text(self) -> bytes:
        """The formula as it now is, in DIMACS."""
        clauses: bytes = b"0\n" if self.refuted else self._unit.clause_text(self._formula)
        return b"p cnf %d %d\n" % (self.variables, self.clause_count) + clauses

    def extend_model(self, model: list[int]) -> list[int]:
        """From a model of `text()` to one of the file, up to the highest variable that it uses."""
        size = self._original_variables
        extended: list[int] = self._unit.extended_model(self._formula, list(model), size)
        return extended
