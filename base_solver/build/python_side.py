"""What is left of each module for the interpreter, as the plan that runtime.py carries out."""

import ast

from .constants import Constant, Library
from .datatypes import Kind
from .imports import note_inner_imports
from .names import Definition, Meaning
from .scopes import bound_names, free_names, is_docstring, statements_in
from .sources import Module
from .unit import Unit


def python_side(unit: Unit, api: Module) -> tuple[str, list[Definition]]:
    """The plan as Python text, and the compiled functions and classes that it calls."""
    modules = [module for module in unit.modules.values() if module.is_imported]
    kept = {
        module: [it for it in module.tree.body if _stays(unit, module, it)] for module in modules
    }
    for module, statements in kept.items():
        for statement in statements:
            _note_needs(unit, module, statement)
    functions = (node.name for node in api.tree.body if isinstance(node, ast.FunctionDef))
    unit.python_names |= {(api.name, name) for name in functions}
    plans, called = {}, dict[Meaning, None]()
    for module in modules:
        table = unit.names.tables[module.name]
        needed = {
            name: it for name, it in table.items() if (module.name, name) in unit.python_names
        }
        names = {name: made for name, it in needed.items() if (made := _binding(unit, it))}
        called |= {needed[name]: None for name, (kind, _) in names.items() if kind == "compiled"}
        text = _source(unit, module, kept[module])
        plans[module.name] = (module.file, names, text, _places(unit, module, kept[module]))
    records = {
        key: {name: ast.unparse(it.node.annotation) for name, it in shape.fields.items()}
        for key, shape in unit.layout.shapes.items()
        if shape.type.kind is Kind.RECORD
    }
    plan = {"api": api.name, "modules": plans, "records": records}
    return repr(plan), [it for it in called if isinstance(it, Definition)]


def _names_of(unit: Unit, module: Module, statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.ImportFrom):
        return set(bound_names(unit.names.imported(module, statement)))
    return set(bound_names([statement]))


def _is_compiled(unit: Unit, meaning: Meaning) -> bool:
    if not isinstance(meaning, Definition):
        return False
    function = unit.functions.get(meaning)
    return not function.is_interpreted if function else bool(unit.layout.shape(meaning))


def _stays(unit: Unit, module: Module, statement: ast.stmt) -> bool:
    """Whether a top-level statement does anything that the builder has not done already."""
    if is_docstring(statement) or getattr(statement, "module", "") == "__future__":
        return False
    meanings = [unit.names.tables[module.name][name] for name in _names_of(unit, module, statement)]
    is_done = [isinstance(it, Constant | Library) or _is_compiled(unit, it) for it in meanings]
    if isinstance(statement, ast.ClassDef) and unit.layout.shape(Definition(module, statement)):
        return False
    return not meanings or not all(is_done)


def _note_needs(unit: Unit, module: Module, statement: ast.stmt) -> None:
    note_inner_imports(unit, module, _trimmed(unit, module, statement))
    unit.python_names |= {(module.name, name.id) for name in free_names(statement)}
    parts = ast.walk(statement)
    unit.python_attributes |= {part.attr for part in parts if isinstance(part, ast.Attribute)}
    lines = (line for it in _function_bodies(statement) for line in statements_in(it))
    quick = (ast.Raise, ast.Assert, ast.Pass, ast.Global, ast.Nonlocal)
    slow = (line for line in lines if not is_docstring(line) and not isinstance(line, quick))
    unit.python_lines |= {(module.file, line.lineno) for line in slow}


def _function_bodies(statement: ast.stmt) -> list[ast.FunctionDef]:
    return [it for it in (statement, *statements_in(statement)) if isinstance(it, ast.FunctionDef)]


def _trimmed(unit: Unit, module: Module, statement: ast.stmt) -> ast.stmt:
    """An import from the unit, without the names that the plan binds by itself."""
    if not isinstance(statement, ast.ImportFrom) or not statement.level:
        return statement
    table = unit.names.tables[module.name]
    aliases = unit.names.imported(module, statement)
    left = [it for it in aliases if not _binding(unit, table[it.asname or it.name])]
    return ast.ImportFrom(statement.module, left, statement.level) if left else ast.Pass()


def _binding(unit: Unit, meaning: Meaning) -> tuple[str, object] | None:
    """How runtime.py makes the object for a name that no statement defines any more."""
    if isinstance(meaning, Constant):
        is_float = isinstance(meaning.value, float)
        return ("float", repr(meaning.value)) if is_float else ("value", meaning.value)
    if isinstance(meaning, Library):
        return "library", meaning.name
    if not isinstance(meaning, Definition) or not _is_compiled(unit, meaning):
        return None
    shape = unit.layout.shape(meaning)
    if shape and shape.type.kind is Kind.RECORD:
        return "record", meaning.key
    if shape and (shape.type.kind is not Kind.ROOT or shape.is_parent):
        return "class", shape.type.name
    return "compiled", meaning.key


def _source(unit: Unit, module: Module, statements: list[ast.stmt]) -> str:
    """These statements alone, each on the lines that it has in the file."""
    lines = module.text.encode().split(b"\n")
    kept = [b""] * len(lines)
    for statement in statements:
        first = min(it.lineno for it in (statement, *getattr(statement, "decorator_list", ()))) - 1
        part = lines[first : statement.end_lineno]
        part[-1] = part[-1][: statement.end_col_offset]
        part[0] = part[0][statement.col_offset :]
        if (trimmed := _trimmed(unit, module, statement)) is not statement:
            part = [ast.unparse(trimmed).encode()]
        kept[first] += b"; " * bool(kept[first]) + part[0]
        kept[first + 1 : first + len(part)] = part[1:]
    return b"\n".join(kept).decode().rstrip()


def _places(unit: Unit, module: Module, statements: list[ast.stmt]) -> dict[int, int]:
    """For the checked build, the place of each line of an interpreted function."""
    return {
        line.lineno: unit.place(module, line.lineno, function.name)
        for statement in statements * unit.checked
        for function in _function_bodies(statement)
        for line in statements_in(function)
        if not is_docstring(line)
    }
