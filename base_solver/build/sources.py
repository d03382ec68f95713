"""Reads a unit's modules, and makes sure that they mean the same joined as apart."""

import ast
import builtins
import symtable
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

MODULE_VARIABLES = {"__name__", "__file__", "__doc__", "__annotations__", "__class__"}


class BuildError(Exception):
    """Why a unit does not build, at a line of its source."""

    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(f"{file}:{line}: {cause}")


@dataclass
class Module:
    name: str
    file: str  # as a hack's diff spells it
    text: str
    tree: ast.Module

    def error(self, node: ast.AST, cause: str) -> BuildError:
        return BuildError(self.file, getattr(node, "lineno", 1), cause)


def read_unit(source: Path, unit: str) -> list[Module]:
    """The unit's modules, each after those that it imports."""
    modules = {path.stem: _read(path, unit) for path in sorted((source / unit).glob("*.py"))}
    for module in list(modules.values()):
        for node in ast.walk(module.tree):
            if name := _borrowed(node):
                if not (source / "core" / f"{name}.py").is_file():
                    raise module.error(node, f"there is no core/{name}.py.")
                modules.setdefault(name, _read(source / "core" / f"{name}.py", "core"))
    owners = _owners(list(modules.values()))
    native = set(_defined(_read(source / "native" / "__init__.py", "native")))
    needs = {name: list(_imported(module, modules, native)) for name, module in modules.items()}
    for module in modules.values():
        _check_names(module, owners, native)
    try:
        return [modules[name] for name in TopologicalSorter(needs).static_order()]
    except CycleError as error:
        cycle = error.args[1]
        raise BuildError(
            modules[cycle[1]].file,
            _import_line(modules[cycle[1]], cycle[0]),
            f"these modules import each other in a circle: {' <- '.join(cycle)}. "
            "Move the function into a module that comes later in it.",
        ) from None


def _borrowed(node: ast.AST) -> str:
    """Another unit may compile in modules of core that know nothing of the solver's state."""
    if isinstance(node, ast.ImportFrom) and node.level == 2 and node.module:
        return node.module.partition("core.")[2]
    return ""


def _import_line(module: Module, other: str) -> int:
    imports = (node for node in ast.walk(module.tree) if isinstance(node, ast.ImportFrom))
    return next(node.lineno for node in imports if node.module == other)


def _read(path: Path, unit: str) -> Module:
    file = f"base_solver/{unit}/{path.name}"
    try:
        text = path.read_text(encoding="utf-8-sig")
        compile(text, file, "exec", dont_inherit=True)  # finds more than parsing does
    except SyntaxError as error:
        raise BuildError(file, error.lineno or 1, error.msg) from None
    except ValueError as error:
        raise BuildError(file, 1, f"this is not Python source in UTF-8: {error}") from None
    return Module(path.stem, file, text, ast.parse(text))


def _defined(module: Module) -> dict[str, ast.stmt]:
    names: dict[str, ast.stmt] = {}
    for node in module.tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            if node.name in names:
                raise module.error(node, f"{node.name} is defined twice; rename one of them.")
            names[node.name] = node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for name in ast.walk(node):
                if isinstance(name, ast.Name) and isinstance(name.ctx, ast.Store):
                    names[name.id] = node
    return names


def _owners(modules: list[Module]) -> dict[str, Module]:
    owners: dict[str, Module] = {}
    for module in modules:
        for name, node in _defined(module).items():
            if name in owners:
                raise module.error(
                    node,
                    f"{name} is also defined in {owners[name].file}. "
                    "The modules are compiled as one, so rename one of the two.",
                )
            owners[name] = module
    return owners


def _imported(module: Module, modules: dict[str, Module], native: set[str]) -> Iterator[str]:
    for node in ast.walk(module.tree):
        if not isinstance(node, ast.ImportFrom) or not node.level:
            continue
        name = _borrowed(node) or (node.module if node.level == 1 else "")
        if name in modules:
            offered = set(_defined(modules[name]))
            yield name
        elif node.level == 2 and node.module == "native":
            offered = native
        else:
            raise module.error(
                node, "import from this folder as `from .module import name`, or from `..native`."
            )
        for alias in node.names:
            if alias.asname or alias.name not in offered:
                raise module.error(
                    node, f"{node.module} defines no {ast.unparse(alias)}; import each plain name."
                )


def _check_names(module: Module, owners: dict[str, Module], native: set[str]) -> None:
    """A name that is used but not imported would work compiled and fail interpreted."""
    table = symtable.symtable(module.text, module.file, "exec")
    bound = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_local()}
    missing = set(_globals_used(table)) - bound - set(dir(builtins)) - MODULE_VARIABLES
    for node in ast.walk(module.tree):
        if isinstance(node, ast.Name) and node.id in missing:
            cause = f"{node.id} is not defined."
            if node.id in owners or node.id in native:
                home = owners[node.id].name if node.id in owners else ".native"
                cause += f" Add `from .{home} import {node.id}`."
            raise module.error(node, cause)


def _globals_used(table: symtable.SymbolTable) -> Iterator[str]:
    for symbol in table.get_symbols():
        if symbol.is_global() and symbol.is_referenced():
            yield symbol.get_name()
    for child in table.get_children():
        yield from _globals_used(child)
