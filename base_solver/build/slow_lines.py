"""Finds the lines that Cython could only translate into work on Python objects."""

import ast
import re

from .listing import Listing, Origin
from .sources import Module

HOT_ROOT = "search"
MARKER = re.compile(r'/\* "\w+\.pyx":(\d+)\n.*?\*/', re.DOTALL)
PYTHON_WORK = re.compile(
    r"\b(__Pyx_)?Py(Object|Number|Long|Float|List|Dict|Set|Tuple|Unicode)_|boxed"
)


def hot_lines(modules: list[Module]) -> set[Origin]:
    """The lines of all functions that the search can reach, apart from those that raise."""
    functions = {
        node.name: (module.file, node)
        for module in modules
        for node in module.tree.body
        if isinstance(node, ast.FunctionDef)
    }
    lines: set[Origin] = set()
    waiting = [HOT_ROOT]
    while waiting:
        if found := functions.pop(waiting.pop(), None):
            file, function = found
            for node in ast.walk(function):
                if isinstance(node, ast.Name):
                    waiting.append(node.id)
                elif isinstance(node, ast.stmt) and not isinstance(node, ast.Raise | ast.Assert):
                    lines.add((file, node.lineno))
            lines.discard((file, function.lineno))
    return lines


def python_lines(generated: str, listing: Listing) -> set[Origin]:
    _, *pieces = MARKER.split(generated)
    lines = set()
    for number, cpp in zip(pieces[::2], pieces[1::2], strict=True):
        origin = listing.origin(int(number))
        if origin and PYTHON_WORK.search(cpp.partition("/* function exit code */")[0]):
            lines.add(origin)
    return lines
