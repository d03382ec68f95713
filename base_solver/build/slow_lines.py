"""Finds the lines of the search that work on Python objects."""

import ast

from .names import Definition
from .scopes import free_names
from .unit import Line, Unit

SEARCH = "core.search", "search"


def slow_lines(unit: Unit) -> list[Line]:
    """Of the functions that the search can reach; what is done once, outside it, may be slow."""
    lines: set[Line] = set()
    waiting, seen = [SEARCH], set()
    while waiting:
        place = module_name, name = waiting.pop()
        if place in seen or name not in unit.names.tables.get(module_name, ()):
            continue
        seen.add(place)
        meaning, module = unit.names.tables[module_name][name], unit.modules[module_name]
        if isinstance(meaning, Definition):
            module, nodes = meaning.module, list[ast.stmt]([meaning.node])
            last = meaning.node.end_lineno or 0
            lines |= {(module.file, line) for line in range(meaning.node.lineno + 1, last + 1)}
        else:  # a variable, which may hold an object of a class or a table of functions
            nodes = [] if meaning else [it for it in module.tree.body if isinstance(it, ast.Assign)]
        waiting += [(module.name, use.id) for node in nodes for use in free_names(node)]
    return sorted(lines & unit.python_lines)
