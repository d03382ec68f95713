"""The copy of a solver that is traced. It only reads the solver's state, so its search is the same.

The additions go at the end of a line or a file, so an error still names the hack's own line.
"""

import ast
import re
from dataclasses import replace

from hacklab.common.errors import HackError
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import Tree
from hacklab.insight.source import CORE, class_named, parsed, state_fields

STATE, API = f"{CORE}state.py", f"{CORE}api.py"
NEEDED_FIELDS = ("conflicts", "restarts", "learnt", "learnts", "level", "levels", "trail")
NUMBER_TYPES = ("int", "float", "bool", "i8", "i32", "i64")
# After one of these the learnt clause is ready, and the solver has not yet jumped back.
HOOKS = (re.compile(r"(\w+)\.conflict_literals \+?= "), re.compile(r"(?:\w+ = )?analyze\((\w+)"))

_SUMS = ("noted", "lbd", "size", "trail", "level")
_FIELDS = (
    *(f"traced_{name}: int" for name in (*_SUMS, "due")),
    "traced_stamps: Vec[int]",
    "tracer: Any",
)
_NOTE_TAKER = b"""\
from .literals import var
from .state import State


def trace_conflict(s: State) -> None:
    s.traced_noted += 1
    s.traced_size += len(s.learnt)
    s.traced_trail += len(s.trail)
    s.traced_level += s.level
    for lit in s.learnt:
        level = s.levels[var(lit)]
        if level >= len(s.traced_stamps):
            s.traced_stamps.resize(level + 1)
        if s.traced_stamps[level] != s.traced_noted:
            s.traced_stamps[level] = s.traced_noted
            s.traced_lbd += 1
    if s.traced_noted >= s.traced_due:
        pause: int = s.tracer()
        s.traced_due = s.traced_noted + pause
"""


def traced(patched: Patched) -> Patched:
    tree = dict(patched.tree)
    if missing := [name for name in NEEDED_FIELDS if name not in state_fields(tree)]:
        cause = f"a trace reads s.{missing[0]}, which {patched.name} does not have."
        raise HackError(cause, "Keep that field under its name.")
    if not any(_hook_in(tree, hook) for hook in HOOKS):
        raise HackError(
            f"a trace cannot tell where {patched.name} learns a clause.",
            "Keep the line `s.conflict_literals += len(s.learnt)`, before the jump back.",
        )
    tree[f"{CORE}traced_conflicts.py"] = _NOTE_TAKER
    tree[STATE] = _with_fields(tree[STATE])
    tree[API] += _reader(added_numbers(patched))
    return replace(patched, tree=tree)


def added_numbers(patched: Patched) -> list[str]:
    """The counters that a hack declares, then its other fields that hold one number."""
    old = state_fields(patched.base.tree)
    fields = state_fields(patched.tree, "Counters") | state_fields(patched.tree, "State")
    return [name for name, kind in fields.items() if name not in old and kind in NUMBER_TYPES]


def _hook_in(tree: dict[str, bytes], hook: re.Pattern[str]) -> bool:
    """Take notes after every statement that matches. False if none does."""
    before: Tree = dict(tree)
    for path in (path for path in before if path.startswith(CORE) and path.endswith(".py")):
        lines, simple = before[path].splitlines(), (ast.Assign, ast.AugAssign, ast.Expr)
        for node in ast.walk(parsed(before[path])):
            if isinstance(node, simple) and (found := hook.match(ast.unparse(node))):
                row, end = (node.end_lineno or 0) - 1, node.end_col_offset
                call = f"; trace_conflict({found[1]})".encode()
                lines[row] = lines[row][:end] + call + lines[row][end:]
                tree[path] = b"\n".join([*lines, b"from .traced_conflicts import trace_conflict\n"])
    return tree != before


def _with_fields(source: bytes) -> bytes:
    state, lines = class_named(source, "State"), source.splitlines()
    assert state
    first = state.body[0]
    indent = lines[first.lineno - 1][: first.col_offset]
    lines[state.end_lineno : state.end_lineno] = [indent + field.encode() for field in _FIELDS]
    return b"\n".join([*lines, b""])


def _reader(added: list[str]) -> bytes:
    """Compiled fields are closed to Python, so watcher.py reads them through this function."""
    entries = [
        *(f'"{name}": s.traced_{name}' for name in _SUMS),
        '"conflicts": s.conflicts, "restarts": s.restarts, "learnts": len(s.learnts)',
        '"added": {' + ", ".join(f'"{name}": s.{name}' for name in added) + "}",
    ]
    return (
        f"\n\ndef traced_totals(s: State) -> Any:\n    return {{{', '.join(entries)}}}\n".encode()
    )
