"""Questions about a solver's Python source: which function, which statement, which fields."""

import ast
import warnings
from collections.abc import Iterator
from functools import lru_cache

from hacklab.hacks.base import ROOT
from hacklab.hacks.tree import Tree

CORE = f"{ROOT}core/"
# The classes whose fields make up `s`, by file.
STATE_CLASSES = {
    f"{CORE}state.py": "State",
    f"{CORE}counters.py": "Counters",
    f"{CORE}options.py": "Options",
}


@lru_cache(maxsize=256)
def parsed(source: bytes) -> ast.Module:
    """What is not Python counts as an empty module: a build says what is wrong with it."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError):
        return ast.Module([], [])


@lru_cache(maxsize=4096)
def function_at(source: bytes, line: int) -> ast.FunctionDef | None:
    functions = (node for node in ast.walk(parsed(source)) if isinstance(node, ast.FunctionDef))
    around = [node for node in functions if node.lineno <= line <= (node.end_lineno or 0)]
    return around[-1] if around else None


def statement_at(source: bytes, line: int) -> ast.stmt | None:
    statements = (node for node in ast.walk(parsed(source)) if isinstance(node, ast.stmt))
    return next((node for node in statements if line in head_lines(node)), None)


def head_lines(statement: ast.stmt) -> range:
    """The lines of a statement, without those of the block that it opens."""
    ends = (getattr(node, "end_lineno", 0) for node in head_nodes(statement))
    return range(statement.lineno, max([statement.lineno, *ends]) + 1)


def head_nodes(statement: ast.stmt) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(statement):
        if not isinstance(child, ast.stmt | ast.excepthandler | ast.match_case):
            yield from ast.walk(child)


def class_named(source: bytes, name: str) -> ast.ClassDef | None:
    classes = (node for node in parsed(source).body if isinstance(node, ast.ClassDef))
    return next((node for node in classes if node.name == name), None)


def declarations(owner: ast.ClassDef | None) -> dict[str, ast.AnnAssign]:
    fields = (node for node in (owner.body if owner else ()) if isinstance(node, ast.AnnAssign))
    return {ast.unparse(node.target): node for node in fields}


def state_fields(tree: Tree, *classes: str) -> dict[str, str]:
    """The fields of `s` with their types, or only those that these classes declare."""
    return {
        field: ast.unparse(node.annotation)
        for path, name in STATE_CLASSES.items()
        if name in classes or not classes
        for field, node in declarations(class_named(tree.get(path, b""), name)).items()
    }
