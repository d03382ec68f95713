"""Python source reduced to what it does: the statements of each definition, without comments."""

import ast
import builtins
import copy
import symtable
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeVar

from hacklab.hacks.rebase.moved_files import imported_file
from hacklab.hacks.tree import Tree

_BLOCKS = ("body", "handlers", "cases", "orelse", "finalbody")
_JUMPS = (ast.Return, ast.Break, ast.Continue, ast.Raise)
_Node = TypeVar("_Node", bound=ast.AST)
TOP_LEVEL = "the top level"


@dataclass(frozen=True)
class Statement:
    """A simple statement, or the first line of one that has a block."""

    inside: tuple[str, ...]
    """The `code` of the statements that enclose it."""
    code: str
    nodes: tuple[ast.AST, ...] = field(compare=False)

    @property
    def jumps(self) -> bool:
        return isinstance(self.nodes[0], _JUMPS)

    @property
    def variables(self) -> set[str]:
        return {node.id for node in self.nodes if isinstance(node, ast.Name)}

    @property
    def assigns(self) -> set[str]:
        names = (node for node in self.nodes if isinstance(node, ast.Name))
        return {name.id for name in names if isinstance(name.ctx, ast.Store)}

    @property
    def names(self) -> set[str]:
        return self.variables | {n.attr for n in self.nodes if isinstance(n, ast.Attribute)}

    def calls(self, name: str) -> int:
        called = (node.func for node in self.nodes if isinstance(node, ast.Call))
        return sum(name == getattr(each, "id", getattr(each, "attr", "")) for each in called)


class Definitions(Mapping[str, list[Statement]]):
    """A module's functions, classes and constants, and as `Class.name` its methods and fields.

    Calls of the `shorthands` are written out, so that `negated(lit)` equals `lit ^ 1`.
    """

    def __init__(self, source: bytes, shorthands: Mapping[str, ast.FunctionDef]) -> None:
        self._expander = _Expander(shorthands)
        self._statements: dict[str, list[Statement]] = {}  # Made when first asked for.
        self._nodes: dict[str, list[ast.stmt]] = {}
        self._lines = source.splitlines()
        for name, node in _named(parsed(source).body):
            self._nodes.setdefault(name, []).append(node)

    def __getitem__(self, name: str) -> list[Statement]:
        if name not in self._statements:
            nodes = map(self._expander.visit, self._nodes[name])
            self._statements[name] = [each for node in nodes for each in _statements(node, ())]
        return self._statements[name]

    def __contains__(self, name: object) -> bool:
        return name in self._nodes

    def __iter__(self) -> Iterator[str]:
        return iter(self._nodes)

    def __len__(self) -> int:
        return len(self._nodes)

    def text(self, name: str) -> bytes:
        """The definition as it is written, which is far quicker to compare."""
        spans = []
        for node in self._nodes.get(name, ()):
            first = next(iter(getattr(node, "decorator_list", ())), node)
            spans += self._lines[first.lineno - 1 : node.end_lineno]
        return b"\n".join(spans)


def parsed(data: bytes) -> ast.Module:
    with warnings.catch_warnings(action="ignore"):
        return ast.parse(data)


@lru_cache(maxsize=512)
def one_line_functions(data: bytes) -> dict[str, ast.FunctionDef]:
    functions = (node for node in parsed(data).body if isinstance(node, ast.FunctionDef))
    return {
        function.name: function
        for function in functions
        if [type(node) for node in function.body if not _is_remark(node)] == [ast.Return]
    }


def imported_files(tree: Tree, path: str) -> set[str]:
    found = (imported_file(path, *place, tree) for place, _ in _relative_imports(tree[path]))
    return set(filter(None, found))


def undefined_names(tree: Tree, path: str) -> set[str]:
    """The names that a file uses or imports, and that nothing defines."""
    table = _symbols(tree[path])
    missing = set(_globals_used(table)) - _bound(table) - set(dir(builtins))
    for (level, module), name in _relative_imports(tree[path]):
        source = imported_file(path, level, module, tree)
        is_module = imported_file(path, level, f"{module}.{name}", tree)
        if not (is_module or (source and name in _bound(_symbols(tree[source])))):
            missing.add(name)
    return {name for name in missing if not name.startswith("__")}


class _Expander(ast.NodeTransformer):
    def __init__(self, shorthands: Mapping[str, ast.FunctionDef]) -> None:
        self.shorthands = shorthands

    def visit_Call(self, call: ast.Call) -> ast.AST:
        self.generic_visit(call)
        function = self.shorthands.get(getattr(call.func, "id", ""))
        if not function or call.keywords or len(call.args) != len(function.args.args):
            return call
        arguments = dict(zip((each.arg for each in function.args.args), call.args, strict=True))
        returned = _Substituter(arguments).visit(copy.deepcopy(function.body[-1]))
        return returned.value or call


class _Substituter(ast.NodeTransformer):
    def __init__(self, arguments: Mapping[str, ast.AST]) -> None:
        self.arguments = arguments

    def visit_Name(self, name: ast.Name) -> ast.AST:
        return self.arguments.get(name.id, name)


def _named(body: list[ast.stmt], owner: str = "") -> Iterator[tuple[str, ast.stmt]]:
    for node in body:
        match node:
            case ast.ClassDef(name=name):
                yield owner + name, _first_line(node)
                yield from _named(node.body, f"{owner}{name}.")
            case (
                ast.FunctionDef(name=name)
                | ast.Assign(targets=[ast.Name(id=name)])
                | ast.AnnAssign(target=ast.Name(id=name))
            ):
                yield owner + name, node
            case _:
                yield TOP_LEVEL, node


def _statements(node: ast.AST, inside: tuple[str, ...]) -> Iterator[Statement]:
    if _is_remark(node) or isinstance(node, ast.Import | ast.ImportFrom):
        return
    line = _first_line(node)
    code = ast.dump(line)
    yield Statement(inside, code, tuple(ast.walk(line)))
    for block in _BLOCKS:
        for inner in getattr(node, block, ()):
            yield from _statements(inner, (*inside, code + block))


def _first_line(node: _Node) -> _Node:
    line = copy.copy(node)
    for block in set(_BLOCKS) & set(node._fields):
        setattr(line, block, [])
    return line


def _is_remark(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


@lru_cache(maxsize=512)
def _relative_imports(data: bytes) -> list[tuple[tuple[int, str], str]]:
    return [
        ((node.level, node.module or ""), alias.name)
        for node in ast.walk(parsed(data))
        if isinstance(node, ast.ImportFrom) and node.level
        for alias in node.names
    ]


@lru_cache(maxsize=512)
def _symbols(data: bytes) -> symtable.SymbolTable:
    with warnings.catch_warnings(action="ignore"):
        return symtable.symtable(data.decode("utf-8-sig", errors="replace"), "<hack>", "exec")


def _bound(table: symtable.SymbolTable) -> set[str]:
    return {symbol.get_name() for symbol in table.get_symbols() if symbol.is_local()}


def _globals_used(table: symtable.SymbolTable) -> Iterator[str]:
    symbols = table.get_symbols()
    yield from (each.get_name() for each in symbols if each.is_global() and each.is_referenced())
    for child in table.get_children():
        yield from _globals_used(child)
