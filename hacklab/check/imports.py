"""Finds the imports that work in the lab, but not in an exported package."""

import ast
import sys
from collections.abc import Iterator

from hacklab.check.findings import Finding, Kind, Place, Severity
from hacklab.hacks.base import ROOT
from hacklab.hacks.patched import Patched
from hacklab.hacks.syntax import parsed
from hacklab.results.display.numbers import listing

_AT_HAND = {*sys.stdlib_module_names, ROOT.rstrip("/"), ""}
_IMPORTERS = ("__import__", "import_module")
_CATCHERS = {"ImportError", "ModuleNotFoundError"}


def missing_imports(patched: Patched) -> Finding | None:
    found = {
        Place(path, line, patched.source_line(path, line).strip()): package
        for path, own in sorted(patched.own_lines.items())
        if path.endswith(".py") and not patched.base.other
        for line, module in _imports(parsed(patched.tree.get(path, b"")))
        if line in own and (package := module.partition(".")[0]) not in _AT_HAND
    }
    if not found:
        return None
    names = listing(sorted(set(found.values())))
    message = f"It imports {names}, but an exported package sees only Python's standard library. "
    message += "Write that part without it before you hand the hack in."
    return Finding(Kind.PACKAGE, Severity.WARNING, message, tuple(found))


def _imports(module: ast.Module) -> Iterator[tuple[int, str]]:
    """Each line and module, apart from those whose absence the code provides for."""
    waiting: list[ast.AST] = [module]
    while waiting:
        match node := waiting.pop():
            case ast.Import(names):
                yield from ((node.lineno, each.name) for each in names)
            case ast.ImportFrom(str(name), _, 0):
                yield node.lineno, name
            case ast.Call(
                ast.Name(called) | ast.Attribute(_, called), [ast.Constant(str(name)), *_]
            ):
                yield from [(node.lineno, name)] * (called in _IMPORTERS)
            case ast.Try(_, handlers, orelse, finalbody) if any(map(_catches_absence, handlers)):
                waiting += reversed([*handlers, *orelse, *finalbody])
                continue
        waiting += reversed(list(ast.iter_child_nodes(node)))


def _catches_absence(handler: ast.ExceptHandler) -> bool:
    caught = ast.walk(handler.type) if handler.type else ()
    return any(isinstance(node, ast.Name) and node.id in _CATCHERS for node in caught)
