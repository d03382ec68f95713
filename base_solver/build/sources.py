"""Reads a unit's modules in the order in which Python would run them."""

import ast
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

Files = Mapping[str, bytes]  # by path, as a hack's diff spells it
ROOT = "base_solver"


class BuildError(Exception):
    """Why a unit does not build, at a line of its source."""

    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(f"{file}:{line}: {cause}")
        self.file, self.line, self.cause = file, line, cause


@dataclass(eq=False)
class Module:
    name: str  # such as core.heap
    file: str
    text: str
    tree: ast.Module
    is_imported: bool = True  # by the unit's api, in the end; any other module never runs

    def error(self, node: ast.AST, cause: str) -> BuildError:
        return BuildError(self.file, getattr(node, "lineno", 1), cause)

    def source_of(self, node: ast.ImportFrom) -> str:
        """What a relative import names: `core.heap`, `core` or `native`. Else empty."""
        package = [self.name.partition(".")[0]] if node.level == 1 else []
        return ".".join([*package, *filter(None, [node.module])]) if node.level else ""


def read_files(source: Path, unit: str) -> Files:
    """Another unit may compile in modules of core that know nothing of the solver's state."""
    paths = (path for folder in {unit, "core", "native"} for path in (source / folder).glob("*.py"))
    return {f"{ROOT}/{path.parent.name}/{path.name}": path.read_bytes() for path in paths}


def read_module(files: Files, name: str) -> Module:
    file = _file(name)
    try:
        text = files[file].decode("utf-8-sig").replace("\r\n", "\n").replace("\r", "\n")
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, file)
            compile(text, file, "exec", dont_inherit=True)  # finds more than parsing does
    except KeyError:
        raise BuildError(file, 1, "this file is missing, and the build needs it.") from None
    except SyntaxError as error:
        raise BuildError(file, error.lineno or 1, error.msg) from None
    except ValueError as error:
        raise BuildError(file, 1, f"this is not Python source in UTF-8: {error}") from None
    except (RecursionError, MemoryError):
        raise BuildError(file, 1, "something here is nested too deeply for Python.") from None
    return Module(name, file, text, tree)


def read_unit(files: Files, unit: str) -> dict[str, Module]:
    """The unit's modules by name, each after those that it imports at its top."""
    modules: dict[str, Module] = {}
    later = [f"{unit}.api"]  # imported inside a function, which may close a circle

    def take(name: str, importers: list[str], is_imported: bool) -> None:
        if name in modules:
            return
        module = read_module(files, name)
        module.is_imported = is_imported
        imports = ast.walk(module.tree) if " from ." in module.text else module.tree.body
        for node in imports:
            for other in _imported(module, node, files):
                if node not in module.tree.body:
                    later.append(other)
                elif other in (chain := [*importers, name]):
                    raise module.error(node, _circle([*chain[chain.index(other) :], other]))
                else:
                    take(other, chain, is_imported)
        modules[name] = module

    while later:
        take(later.pop(0), [], True)
    for path in sorted(files):
        folder, _, name = path.removeprefix(f"{ROOT}/").rpartition("/")
        if folder == unit and name.endswith(".py") and name[:-3].isidentifier():
            take(f"{unit}.{name[:-3]}", [], False)
    return modules


def _file(name: str) -> str:
    return f"{ROOT}/{name.replace('.', '/')}.py"


def _imported(module: Module, node: ast.AST, files: Files) -> list[str]:
    if isinstance(node, ast.Import):
        absolute = [alias.name for alias in node.names]
    elif isinstance(node, ast.ImportFrom):
        absolute = [] if node.level else [node.module or ""]
    else:
        return []
    if any(name.partition(".")[0] == ROOT for name in absolute):
        raise module.error(node, "import from the solver with a dot: `from .module import name`.")
    if not isinstance(node, ast.ImportFrom) or (source := module.source_of(node)) in ("", "native"):
        return []
    if source.partition(".")[0] not in (module.name.partition(".")[0], "core") or node.level > 2:
        cause = "import from this folder as `from .module import name`, or from `..native`."
        raise module.error(node, cause)
    names = [source] if "." in source else [f"{source}.{alias.name}" for alias in node.names]
    for name in names:
        if _file(name) not in files:
            raise module.error(node, f"there is no file {_file(name)}.")
    return names


def _circle(names: list[str]) -> str:
    chain = " -> ".join(name.partition(".")[2] for name in names)
    return (
        f"these modules import each other in a circle: {chain}. "
        "Move the function that needs this import into a module that comes earlier in the circle."
    )
