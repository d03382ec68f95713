"""A solver as the rest of hacklab knows it: a command, and an id for all that it depends on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from hacklab.common.words import Dialect


@dataclass(frozen=True)
class Solver:
    """Anything that can be run. Two solvers with one id behave alike, whatever their names."""

    name: str
    id: str
    command: tuple[str, ...]
    """With the rules' placeholders, and PROOFFILE if it writes proofs."""
    command_without_proof: tuple[str, ...]
    directory: Path
    """What the placeholder DIR stands for. For a hack, the root of its built tree."""
    env: Mapping[str, str] = field(default_factory=dict)
    readable: tuple[Path, ...] = ()
    kind: Literal["base", "hack", "external"] = "external"
    compiled: bool = True
    dialect: Dialect = "competition"
    """MiniSat's is a bare SATISFIABLE on standard output, and the model in TMPDIR/result."""
    options: Mapping[str, str] = field(default_factory=dict)
    size: int | None = None
    diff: str = ""
    parts: tuple[str, ...] = ()
    """The hacks in it, each spelt so that it stays addressable: `lbd@3`."""
    seats: tuple[str, ...] = ()
    """For a portfolio, the member on each core."""

    @property
    def writes_proofs(self) -> bool:
        return any("PROOFFILE" in argument for argument in self.command)

    def template(self, proofs: bool) -> tuple[str, ...]:
        return self.command if proofs else self.command_without_proof
