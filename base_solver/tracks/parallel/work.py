"""What the child processes do: search as a member, or add variables."""

from __future__ import annotations

import io
import sys
from importlib import import_module

from ...library import Solver
from ...loading import load
from ...rewriting import Formula
from .board import Board
from .common_proof import CommonProof
from .members import OWN_TREE, Member
from .sharing import Rounds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

WALK_EFFORT_PER_BYTE = 30  # clauses looked at, for each byte of the formula's text


def search(
    member: Member, text: bytes, board: Board, proof: CommonProof | None, settings: dict[str, Any]
) -> list[int] | None:
    """A model of the formula in `text`, or None if it has none."""
    mode = {name: settings[name] for name in ("interpreted", "checked")}
    phases = _walk(text, member.seat, mode) if member.walks else []
    solver = _solver_class(member.tree)(
        proof=proof, binary_proof=settings["binary-proof"], **mode | {"pre": True} | member.options
    )
    # Others still need the clauses that this member eliminates. What it removes later is its own
    # copy of a learnt clause, or a clause that is satisfied or subsumed for all of them.
    solver.log_deletions(False)
    solver.read(io.BytesIO(text))
    if member.starts_true and not phases:
        phases = list(range(1, solver.sizes()["variables"] + 1))
    solver.set_phase(*phases)
    solver.preprocess()
    solver.log_deletions(True)
    rounds = Rounds(solver, board, member.seat, settings["share"] and board.seats > 1)
    solver.on_progress(rounds)
    answer = solver.solve()
    rounds.count()
    if answer is None:
        raise RuntimeError(f"{member.label} stopped without an answer")
    model: list[int] | None = solver.model() if answer else None
    return model


def add_variables(
    formula: Formula, configuration: str, effort: int, binary_proof: bool | None
) -> tuple[int, bytes, bytes]:
    """The number of clauses, the text, and the proof steps unless `binary_proof` is None."""
    steps = io.BytesIO()
    formula.log_to(None if binary_proof is None else steps, bool(binary_proof), deletions=False)
    formula.bva(configuration, effort=effort)
    return formula.clause_count, formula.text(), steps.getvalue()


def _walk(text: bytes, seed: int, mode: dict[str, bool]) -> list[int]:
    effort = WALK_EFFORT_PER_BYTE * len(text)
    phases: list[int] = load("local_search", **mode).find_phases(
        text, text.index(b"\n"), seed, effort
    )
    return phases


def _solver_class(tree: str) -> Any:
    """Another tree's package takes this one's name, which is quicker than starting Python anew."""
    if tree == OWN_TREE:
        return Solver
    for name in [name for name in sys.modules if name.partition(".")[0] == "base_solver"]:
        del sys.modules[name]
    sys.path.insert(0, tree)
    return import_module("base_solver").Solver
