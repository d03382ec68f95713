"""Imports a unit for the interpreter, so that declared numbers are converted as when compiled."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader

from .declared import HELPERS
from .identity import UNITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PACKAGE = __name__.partition(".")[0]


def import_unit(unit: str) -> Any:
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
    return import_module(f"{PACKAGE}.{unit}.api")


def own_bytecode(path: str) -> str:
    """The changed code is cached beside Python's own, under another name."""
    return f"{path.removesuffix('.pyc')}.declared.pyc" if path.endswith(".pyc") else path


class ConvertingLoader(SourceFileLoader):
    def source_to_code(self, data: Any, path: Any, **_: Any) -> Any:  # type: ignore[override]
        from .signatures import converting_code

        return converting_code(data, path)

    def get_data(self, path: str) -> bytes:
        return super().get_data(own_bytecode(path))

    def set_data(self, path: str, data: Any, **options: Any) -> None:
        super().set_data(own_bytecode(path), data, **options)

    def exec_module(self, module: Any) -> None:
        vars(module).update(HELPERS)
        super().exec_module(module)


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package, _, unit = name.rpartition(".")[0].partition(".")
        spec = PathFinder.find_spec(name, path) if package == PACKAGE and unit in UNITS else None
        if spec and spec.origin:
            spec.loader = ConvertingLoader(name, spec.origin)
        return spec
