"""What a compiled unit needs from Python while it runs. native/module.cpp calls these.

Each module of the source gets a real Python module, which holds what was not compiled: its
imports, variables and classes. Every start of the solver comes here, so imports are late.
"""

from __future__ import annotations

import sys
from importlib import import_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PACKAGE = __name__.partition(".")[0]
LAZY_ANNOTATIONS: int = annotations.compiler_flag
LIST_READERS = {"index", "count", "copy", "__repr__", "__add__", "__mul__", "__rmul__"}
LIST_READERS |= {"__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__"}
LIST_WRITERS = ("extend", "insert", "remove", "reverse", "sort", "__iadd__", "__imul__")


def start(
    extension: Any, compiled: dict[str, Any], namespaces: dict[str, Any], array: Any, plan_text: str
) -> None:
    """Make the modules, run what is left of them, and give the extension the names of `api`."""
    plan = eval(plan_text)
    _complete_arrays(array)
    root = f"_{extension.__name__}_{id(extension):x}"
    namespaces[""] = {"records": plan["records"]}
    _new_module(root).__path__ = sys.modules[PACKAGE].__path__
    for name in plan["modules"]:
        package = f"{root}.{name.partition('.')[0]}"
        if package not in sys.modules:
            _new_module(package).__path__ = []
        namespaces[name] = vars(_new_module(f"{root}.{name}"))
        namespaces[name].update(__package__=package, __slice__=slice, __blank__=blank)
    makers: dict[str, Any] = {
        "value": lambda value: value,
        "compiled": compiled.__getitem__,
        "record": lambda name: record(namespaces, name),
        "class": lambda name: type(name, (), {}),
        "float": float,
        "library": lambda name: _from_library(name, extension),
    }
    for name, (file, names, _, _) in plan["modules"].items():
        namespaces[name].update(
            {key: makers[kind](detail) for key, (kind, detail) in names.items()}
        )
        namespaces[name]["__file__"] = f"{sys.modules[PACKAGE].__path__[0]}/../{file}"
    for name, (file, _, text, places) in plan["modules"].items():
        if text:
            _run_module(text, file, namespaces[name], places, extension)
    api = namespaces[plan["api"]]
    vars(extension).update({name: api[name] for name in api if not name.startswith("__")})


def _new_module(name: str) -> Any:
    sys.modules[name] = type(sys)(name)
    return sys.modules[name]


def _from_library(dotted: str, extension: Any) -> Any:
    if dotted == "native.grow_tables":
        return extension._grow_tables
    library, _, name = dotted.partition(".")
    module = import_module(f"{PACKAGE}.native" if library == "native" else library)
    return getattr(module, name) if name else module


def _run_module(
    text: str, file: str, names: dict[str, Any], places: dict[int, int], extension: Any
) -> None:
    source: Any = text
    if "def " in text:
        import ast

        from .declared import HELPERS
        from .signatures import converting

        names.update(HELPERS)
        source = ast.parse(text, file)
        if places:
            names["__reach__"] = extension._reach
            _note_lines(source, places)
        converting(source)
    exec(compile(source, file, "exec", LAZY_ANNOTATIONS, dont_inherit=True), names)


def _note_lines(tree: Any, places: dict[int, int]) -> None:
    """For the checked build's `line_coverage`."""
    import ast

    from .signatures import at_line_of

    for node in list(ast.walk(tree))[1:]:
        for block in (getattr(node, part, None) for part in ("body", "orelse", "finalbody")):
            if isinstance(block, list) and not isinstance(node, ast.ClassDef):
                for i, line in reversed(list(enumerate(block))):
                    if line.lineno in places:
                        block.insert(i, at_line_of(line, f"__reach__({places[line.lineno]})"))


def blank(declared: Any) -> Any:
    """What a field for a Python object starts as: an empty container, or None."""
    kind = getattr(declared, "__origin__", declared)
    if not isinstance(kind, type):
        return None
    return kind() if issubclass(kind, list | dict | set) or kind.__name__ == "deque" else None


def snippet(text: str, names: dict[str, Any], file: str, line: int) -> Any:
    """The function that `text` defines, as if it stood at that line."""
    made: dict[str, Any] = {}
    exec(compile("\n" * (line - 1) + text, file, "exec", dont_inherit=True), names, made)
    return made.popitem()[1]


def record(namespaces: dict[str, Any], name: str) -> Any:
    """The class of a NamedTuple of numbers, made when Python code first meets one."""
    records = namespaces[""]["records"]
    if isinstance(fields := records[name], dict):
        from collections import namedtuple

        from .declared import check_record

        made = namedtuple(name.partition(":")[2], list(fields))  # type: ignore[misc]
        records[name] = check_record(made, list(fields.values()))
    return records[name]


def bind(
    function: str, parameters: str, required: int, values: tuple[Any], keywords: tuple[str] | None
) -> dict[int, Any]:
    """The arguments of a call by position. The last values are those of the keywords."""
    function, names, given = function.rpartition(":")[2], parameters.split(), keywords or ()
    count = len(values) - len(given)
    if count > len(names):
        raise TypeError(f"{function}() takes {len(names)} arguments, but gets {count}")
    bound = dict(enumerate(values[:count]))
    for keyword, value in zip(given, values[count:], strict=True):
        if keyword not in names[count:]:
            raise TypeError(f"{function}() got an unexpected argument {keyword!r}")
        bound[names.index(keyword)] = value
    if missing := [names[i] for i in range(required) if i not in bound]:
        raise TypeError(f"{function}() is missing its argument {missing[0]!r}")
    return bound


def as_list_does(array: Any, method: str, *arguments: Any, **keywords: Any) -> Any:
    """Call a list's method on a copy of the array, and take over any changes."""
    items = array[:]
    arguments = tuple(it[:] if type(it) is type(array) else it for it in arguments)
    result = getattr(items, method)(*arguments, **keywords)
    if method not in LIST_READERS:
        if len(items) != len(array):
            array.resize(len(items))
        for i, item in enumerate(items):
            array[i] = item
    return array if result is items else result


def _pop(array: Any, index: int = -1) -> Any:
    if index != -1:
        return as_list_does(array, "pop", index)
    last = array[-1]
    array.resize(len(array) - 1)
    return last


def _complete_arrays(array: Any) -> None:
    def like_list(method: str) -> Any:
        return lambda self, *given, **keywords: as_list_does(self, method, *given, **keywords)

    for method in (*LIST_READERS, *LIST_WRITERS):
        setattr(array, method, like_list(method))
    array.__hash__ = None
    array.__radd__ = lambda self, other: other + self[:]
    array.pop = _pop
    array.clear = array.release = lambda self: self.resize(0)
    array.erase = lambda self, start, end: self.__delitem__(slice(start, end))
    array.prefetch = lambda self: None
