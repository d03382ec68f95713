"""What each global name of each module stands for."""

import ast
import builtins
import math
import symtable
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches

from .constants import Constant, Library, constant_value
from .scopes import DEFINITIONS, bound_names, declared_global, free_names
from .signatures import foreign_names
from .sources import BuildError, Module

MODULE_VARIABLES = {
    "__name__",
    "__file__",
    "__doc__",
    "__annotations__",
    "__class__",
    "__package__",
}
KNOWN_LIBRARIES = ("math", "typing")  # importing these has no effect, so it can be left out


@dataclass(frozen=True)
class Definition:
    """A function or a class at the top of a module, whose name never stands for anything else."""

    module: Module
    node: ast.FunctionDef | ast.ClassDef

    @property
    def key(self) -> str:
        return f"{self.module.name}:{self.node.name}"

    @property
    def cpp(self) -> str:
        return f"{namespace(self.module)}::{self.node.name}_"


Meaning = Constant | Library | Definition | None  # None: a variable, which only Python knows


def namespace(module: Module) -> str:
    return module.name.replace(".", "_")


class Names:
    def __init__(self, modules: dict[str, Module], native: Module, checked: bool) -> None:
        self.tables: dict[str, dict[str, Meaning]] = {}
        self.tables["native"] = {
            name: Library(f"native.{name}") for name in bound_names([native.tree])
        }
        self.tables["native"]["CHECKED"] = Constant(checked)
        self.foreign = {module: foreign_names(module.tree) for module in modules.values()}
        self.starred: set[Module] = set()  # `from library import *` may bring in any name
        self._assigned_from_outside = _assigned_attributes(modules)
        for module in modules.values():
            self._add(module)

    def meaning(self, module: Module, node: ast.expr) -> Meaning:
        table = self.tables[module.name]
        match node:
            case ast.Name(name) if name in table or module in self.starred:
                return table.get(name)
            case ast.Name(name):
                return Library(f"builtins.{name}")
            case ast.Attribute(owner, name) if self.meaning(module, owner) == Library("math"):
                return Library(f"math.{name}")
        return None

    def constant(self, module: Module, node: ast.expr) -> float | None:
        return constant_value(node, lambda part: self.meaning(module, part))

    def imported(self, module: Module, node: ast.ImportFrom) -> list[ast.alias]:
        """The names of an import, with `*` written out where they are known."""
        source = module.source_of(node)
        if node.names[0].name != "*" or not (source or node.module == "math"):
            return node.names
        offered = self.tables.get(source, ()) if source else dir(math)
        return [ast.alias(name) for name in offered if not name.startswith("_")]

    def _add(self, module: Module) -> None:
        table = self.tables[module.name] = {}
        changing = declared_global(module.tree) | self._assigned_from_outside
        for statement in module.tree.body:
            for name, meaning in self._bindings(module, statement):
                earlier = table.get(name, meaning)
                is_own = isinstance(earlier, Definition) and earlier.module is module
                if is_own and earlier != meaning and isinstance(statement, DEFINITIONS):
                    raise module.error(statement, f"{name} is defined twice; rename one of them.")
                table[name] = meaning if earlier == meaning and name not in changing else None
        table.update(dict.fromkeys(declared_global(module.tree)))

    def _bindings(self, module: Module, statement: ast.stmt) -> Iterator[tuple[str, Meaning]]:
        match statement:
            case ast.FunctionDef(name) | ast.ClassDef(name):
                yield name, Definition(module, statement)
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, value):
                number = self.constant(module, value) if value else None
                alias = value and self.meaning(module, value)
                if number is not None and (isinstance(number, float) or abs(number) < 2**1024):
                    yield name, Constant(number)
                else:
                    yield name, alias if isinstance(alias, Library | Definition) else None
            case ast.Import(aliases):
                for each, name in zip(aliases, bound_names(aliases), strict=True):
                    yield name, Library(each.name) if each.name in KNOWN_LIBRARIES else None
            case ast.ImportFrom():
                for each in self.imported(module, statement):
                    yield each.asname or each.name, self._import(module, statement, each.name)
            case _:
                yield from ((name, None) for name in bound_names([statement]))

    def _import(self, module: Module, node: ast.ImportFrom, name: str) -> Meaning:
        source = module.source_of(node)
        if name == "*":
            self.starred.add(module)
        if source not in self.tables:
            return Library(f"{node.module}.{name}") if node.module in KNOWN_LIBRARIES else None
        if name not in self.tables[source]:
            hint = self._hint(module, name, list(self.tables[source]))
            raise module.error(node, f"{node.module} defines no {name}.{hint}")
        return self.tables[source][name]

    def undefined(self, module: Module) -> list[BuildError]:
        """Each use of a name that is not defined, which Python finds only on getting there."""
        known = {*self.tables[module.name], *dir(builtins), *MODULE_VARIABLES}
        missing = set(_globals_used(symtable.symtable(module.text, module.file, "exec"))) - known
        if not missing or module in self.starred:
            return []
        uses = [name for name in free_names(module.tree) if name.id in missing]
        in_annotations = missing - {name.id for name in uses}
        names = (node for node in ast.walk(module.tree) if isinstance(node, ast.Name))
        uses += [name for name in names if name.id in in_annotations]
        return [
            module.error(
                use, f"{use.id} is not defined.{self._hint(module, use.id, sorted(known))}"
            )
            for use in sorted(uses, key=lambda use: use.lineno)
        ]

    def _hint(self, module: Module, name: str, known: list[str]) -> str:
        if home := next((home for home, table in self.tables.items() if name in table), None):
            folder, _, file = home.partition(".")
            path = file if module.name.startswith(f"{folder}.") else f".{home}"
            return f" Add `from .{path} import {name}`."
        return did_you_mean(name, known)


def did_you_mean(name: str, known: list[str]) -> str:
    return "".join(f" Did you mean {close}?" for close in get_close_matches(name, known, 1, 0.75))


def _globals_used(table: symtable.SymbolTable) -> Iterator[str]:
    for symbol in table.get_symbols():
        if symbol.is_global() and symbol.is_referenced():
            yield symbol.get_name()
    for child in table.get_children():
        yield from _globals_used(child)


def _assigned_attributes(modules: dict[str, Module]) -> set[str]:
    """After `from . import heap`, a module can assign to `heap.NAME`."""
    return {
        node.attr
        for module in modules.values()
        if "from . import" in module.text
        for node in ast.walk(module.tree)
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
    }
