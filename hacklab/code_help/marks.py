"""What the editor's gutter shows: the lines that a hack changes, its mistakes and slow lines."""

import ast
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from hacklab.code_help.draft import Draft
from hacklab.code_help.imports import missing_imports
from hacklab.common.errors import InputError
from hacklab.hacks.base import ROOT
from hacklab.insight.fast_forms import fast_form
from hacklab.insight.source import parsed
from hacklab.solvers.build import lint

Change = Literal["added", "changed", "removed"]


class LineMark(NamedTuple):
    path: str
    line: int
    is_mistake: bool
    """Otherwise the line is only slow."""
    message: str


@dataclass(frozen=True)
class Gutter:
    changes: dict[int, Change] = field(default_factory=dict)
    """By line of the draft. Lines that are gone are marked on the line before them."""
    remarks: tuple[LineMark, ...] = ()
    """Mistakes in any file, since an edit here may break a line elsewhere; then slow lines."""


def marks(draft: Draft, original: bytes) -> Gutter:
    """`original` is the file as the base has it."""
    before = original.decode(errors="replace").replace("\r\n", "\n").split("\n")
    changes = _changes(before, draft.lines)
    own = {(draft.path, line) for line, change in changes.items() if change != "removed"}
    found = _remarks(draft) if draft.is_python else ()
    remarks = sorted(found, key=lambda each: (not each.is_mistake, each))
    return Gutter(changes, tuple(each for each in remarks if each.is_mistake or each[:2] in own))


def _changes(before: list[str], after: list[str]) -> dict[int, Change]:
    changes: dict[int, Change] = {}
    for kind, _, _, start, end in SequenceMatcher(None, before, after, False).get_opcodes():
        if kind == "delete":
            changes.setdefault(max(1, start), "removed")
        elif kind != "equal":
            change: Change = "added" if kind == "insert" else "changed"
            changes |= dict.fromkeys(range(start + 1, end + 1), change)
    return changes


def _remarks(draft: Draft) -> list[LineMark]:
    """The builder knows most, but only of compiled folders, and nothing of the editor's keys."""
    if undefined := _undefined_names(draft):
        return undefined
    tree, remarks = draft.tree(), []
    for found in lint.remarks(tree, draft.path.removeprefix(ROOT).partition("/")[0]):
        is_mistake = found.kind == "mistake"
        advice = "" if is_mistake else fast_form(tree, found.path, found.line)
        message = f"This line works on Python objects. {advice}" if advice else found.message
        remarks.append(LineMark(found.path, found.line, is_mistake, message))
    return remarks


def _undefined_names(draft: Draft) -> list[LineMark]:
    """Or the line that keeps them from being found."""
    try:
        known, unknown = missing_imports(draft)
    except InputError as error:
        return [LineMark(draft.path, error.line or 1, True, error.cause)]
    hints = dict.fromkeys(unknown, "")
    hints |= {name.name: f" Ctrl+A imports it from {name.module}." for name in known}
    return [
        LineMark(draft.path, node.lineno, True, f"{node.id} is not defined.{hints[node.id]}")
        for node in ast.walk(parsed(draft.text.encode(errors="replace")))
        if isinstance(node, ast.Name) and node.id in hints
    ]
