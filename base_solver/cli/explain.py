"""Narrates an interpreted search by watching its calls: the core has no code for it."""

import sys
from types import FrameType
from typing import Any

from ..core.literals import NONE, to_dimacs, var
from .report import comment


def start_explaining() -> None:
    sys.setprofile(_on_event)


def _on_event(frame: FrameType, event: str, result: Any) -> None:
    tell = NARRATORS.get((event, frame.f_code.co_name))
    if tell and frame.f_globals.get("__package__") == f"{__name__.partition('.')[0]}.core":
        # By position, so that a hack may rename an argument or add one at the end.
        names = frame.f_code.co_varnames[: frame.f_code.co_argcount]
        s, *arguments = (frame.f_locals[name] for name in names)
        if text := tell(s, result, *arguments):
            comment(f"{'[' + str(s.level) + ']':>5} {text}")


def _spelt(lits: list[int]) -> str:
    return f"({' '.join(str(to_dimacs(lit)) for lit in lits)})"


def _clause(s: Any, ref: int) -> str:
    return _spelt(s.arena[ref].lits)


def _assigned(s: Any, _result: None, lit: int, reason: int, *_: Any) -> str:
    if reason != NONE:
        return f"  propagate {to_dimacs(lit)} by {_clause(s, reason)}"
    if s.level == 0:
        return f"unit {to_dimacs(lit)}"
    return f"{'decide' if s.restarts else 'probe'} {to_dimacs(lit)}"


def _propagated(s: Any, conflict: int | None, *_: Any) -> str:
    return "" if conflict in (NONE, None) else f"conflict in {_clause(s, conflict or 0)}"


def _analyzed(s: Any, *_: Any) -> str:
    levels = " ".join(str(s.levels[var(lit)]) for lit in s.learnt)
    return f"learn {_spelt(s.learnt)}, of levels {levels}"


def _jumped(s: Any, _result: None, level: int, *_: Any) -> str:
    return f"backjump to level {level}" if level < s.level else ""


def _eliminated(s: Any, _result: None, _side: Any, lit: int, *_: Any) -> str:
    return f"eliminate variable {var(lit) + 1}"


def _strengthened(s: Any, _result: None, ref: int, lit: int, *_: Any) -> str:
    return f"drop {to_dimacs(lit)} from {_clause(s, ref)}"


def _added(s: Any, _result: None, lits: list[int], derived: bool, *_: Any) -> str:
    return f"  add {_spelt(lits)}" if derived else ""


NARRATORS: dict[tuple[str, str], Any] = {
    ("call", "assign"): _assigned,
    ("return", "propagate"): _propagated,
    ("return", "analyze"): _analyzed,
    ("call", "backtrack"): _jumped,
    ("call", "restart"): lambda *_: "restart",
    ("call", "reduce"): lambda *_: "reduce the learnt clauses",
    ("call", "save_side"): _eliminated,
    ("call", "strengthen"): _strengthened,
    ("call", "add_original"): _added,
    ("call", "remove_clause"): lambda s, _, ref, *__: f"  remove {_clause(s, ref)}",
    ("call", "refute"): lambda *_: "the empty clause follows",
}
