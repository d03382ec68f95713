"""All that is known of a unit while it is translated, and what its C++ will have to define."""

import ast
from dataclasses import dataclass, field

from .datatypes import Type
from .layout import Layout
from .names import Definition, Names
from .sources import BuildError, Module

Line = tuple[str, int]  # a file, and a number in it


@dataclass
class Parameter:
    name: str
    type: Type
    default: ast.expr | None


@dataclass(eq=False)
class Function:
    definition: Definition
    node: ast.FunctionDef
    parameters: list[Parameter]
    result: Type | None  # None until its `return`s have shown it
    is_declared: bool  # the result is a declared number
    is_finished: bool = False
    is_interpreted: bool = False
    is_recursive: bool = False
    can_raise: bool = False  # for any other reason than a lack of memory
    calls: dict[ast.Call, bool] = field(default_factory=dict)  # whether each is in a loop
    head: str = ""  # in C++
    body: str = ""


@dataclass
class Unit:
    modules: dict[str, Module]
    names: Names
    layout: Layout
    checked: bool
    interpreted: set[Definition]  # functions that are known not to compile

    functions: dict[Definition, Function] = field(default_factory=dict)
    mistakes: list[BuildError] = field(default_factory=list)
    python_lines: set[Line] = field(default_factory=set)  # those that work on Python objects
    python_names: set[tuple[str, str]] = field(
        default_factory=set
    )  # that Python looks up, by module
    python_attributes: set[str] = field(default_factory=set)

    # Tables of the C++, each of which numbers its entries
    places: dict[tuple[str, int, str], int] = field(default_factory=dict)
    strings: dict[str, int] = field(default_factory=dict)
    snippets: dict[tuple[str, str, int], int] = field(default_factory=dict)
    types: dict[tuple[Type, int], int] = field(default_factory=dict)

    def place(self, module: Module, line: int, function: str = "") -> int:
        """With a function's name, it counts as a line that can be reached."""
        return self.places.setdefault((module.file, line, function), len(self.places))

    def string(self, text: str) -> str:
        return f"strings[{self.strings.setdefault(text, len(self.strings))}]"

    def snippet(self, module: Module, text: str, line: int) -> str:
        key = module.name, text, self.place(module, line)
        return f"snippets[{self.snippets.setdefault(key, len(self.snippets))}]"

    def described(self, kind: Type) -> str:
        return f"types[{self.types.setdefault((kind, kind.per_variable), len(self.types))}]"


def c_string(text: str) -> str:
    return '"' + "".join(_SPELLINGS[byte] for byte in text.encode(errors="backslashreplace")) + '"'


# An octal escape cannot run on into the next letter, as a hexadecimal one would.
_SPELLINGS = [
    chr(byte) if 32 <= byte < 127 and byte not in b'"\\?' else f"\\{byte:03o}"
    for byte in range(256)
]
