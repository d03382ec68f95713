"""Joins a unit's modules into one Cython module, so that calls between them are direct."""

import ast
from pathlib import Path

from .layout import Layout
from .listing import Listing, Origin
from .rewrite import Rewriter, code
from .sources import Module
from .structs import declare_structs

ARITHMETIC = (ast.Constant, ast.UnaryOp, ast.BinOp, ast.operator, ast.unaryop)

# The checked build notes each line that runs, and can be stopped inside any loop.
LINE_TRACKING = """
cdef char lines_reached[{count}]
cdef unsigned short steps = 0
cdef int reach(int index) except -1:
    global steps
    lines_reached[index] = 1
    steps += 1
    return 0 if steps else let_python_run()
def line_coverage():
    places = [place.rsplit(":", 1) for place in "{places}".split(",")]
    return {{(p[0], int(p[1])): lines_reached[i] == 1 for i, p in enumerate(places)}}
"""


def translate(source: Path, modules: list[Module], layout: Layout, checked: bool) -> Listing:
    listing = Listing()
    checks = "except +" if checked else ""
    declarations = (source / "native" / "declarations.pxi").read_text()
    declarations = declarations.replace("CHECKS_OR_FAILS", checks or "except -1")
    listing.add(declarations.replace("CHECKS", checks))
    numbers = _declare_numbers(modules, listing)
    declare_structs(layout, listing, checks)
    places: dict[Origin, int] = {}
    for module in modules:
        rewriter = Rewriter(module, layout)
        for statement in module.tree.body:
            if statement in numbers or _is_docstring(statement):
                continue
            rewritten = rewriter.visit(statement)
            if checked and isinstance(rewritten, ast.FunctionDef):
                _track_lines(rewritten, module.file, places)
            listing.add_statement(rewritten, module.file)
    if checked:
        spelt = ",".join(f"{file}:{line}" for file, line in places)
        listing.add(LINE_TRACKING.format(count=len(places), places=spelt))
    return listing


def _is_docstring(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _declare_numbers(modules: list[Module], listing: Listing) -> list[ast.stmt]:
    """Make each `NAME = number` at the top of a module a C constant, or a C variable."""
    declared: list[ast.stmt] = []
    for module in modules:
        nodes = list(ast.walk(module.tree))
        changing = {name for node in nodes if isinstance(node, ast.Global) for name in node.names}
        for statement in module.tree.body:
            match statement:
                case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, value):
                    number = _number(value)
                case _:
                    continue
            if number is not None and name not in changing:
                kind = {bool: "bint", float: "double"}.get(type(number))
                kind = kind or ("int" if abs(number) < 2**31 else "i64")
                listing.add(f"cdef const {kind} {name} = {number}", (module.file, statement.lineno))
                declared.append(statement)
    return declared


def _number(value: ast.expr | None) -> float | None:
    match value:
        case ast.Call(ast.Name("ord"), [ast.Constant(str(letter))]) if len(letter) == 1:
            return ord(letter)
    if value is None or not all(isinstance(part, ARITHMETIC) for part in ast.walk(value)):
        return None
    try:
        number = eval(compile(ast.Expression(value), "", "eval"))  # literals and operators alone
    except (ArithmeticError, TypeError, ValueError):
        return None
    fits = isinstance(number, int) and abs(number) < 2**63
    return number if fits or (isinstance(number, float) and abs(number) <= 1e308) else None


def _track_lines(function: ast.FunctionDef, file: str, places: dict[Origin, int]) -> None:
    for node in list(ast.walk(function)):
        for part in ("body", "orelse", "finalbody"):
            block = getattr(node, part, None)
            if not isinstance(block, list):
                continue
            tracked: list[ast.stmt] = []
            for statement in block:
                if not _is_docstring(statement):
                    index = places.setdefault((file, statement.lineno), len(places))
                    call = ast.Expr(code(f"reach({index})", statement))
                    tracked.append(ast.copy_location(call, statement))
                tracked.append(statement)
            block[:] = tracked
