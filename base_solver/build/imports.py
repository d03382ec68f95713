"""Notes which names of the unit's modules an import will ask for while the solver runs."""

import ast

from .scopes import statements_in
from .sources import Module
from .unit import Unit


def note_inner_imports(unit: Unit, module: Module, statement: ast.stmt) -> None:
    for node in (statement, *statements_in(statement)):
        if isinstance(node, ast.ImportFrom) and (source := module.source_of(node)):
            for alias in unit.names.imported(module, node):
                whole = f"{source}.{alias.name}"
                if whole in unit.modules:
                    unit.python_names |= {(whole, name) for name in unit.names.tables[whole]}
                elif source in unit.modules:
                    unit.python_names.add((source, alias.name))
