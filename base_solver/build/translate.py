"""Translates a unit into the C++ of its structs, its functions and the tables that Python needs.

The steps: sources.py reads the modules, names.py finds what their global names mean, and layout.py
their structs. functions.py then infers the types of each function's locals while statements.py and
expressions.py write its C++. python_side.py collects what is left for the interpreter.
"""

import ast

from .functions import StartAgain, function_for
from .identity import module_name
from .layout import Layout
from .names import Definition, Names, namespace
from .python_side import python_side
from .slow_lines import SEARCH
from .sources import BuildError, Files, read_module, read_unit
from .structs import cpp_struct, descriptions, note_first_values
from .unit import Function, Unit, c_string
from .wrappers import function_entry


class Mistakes(BuildError):
    """All that has been found. As an error, it is the first."""

    def __init__(self, found: list[BuildError]) -> None:
        super().__init__(found[0].file, found[0].line, found[0].cause)
        self.found = found


def translate(files: Files, name: str, checked: bool = False) -> tuple[Unit, str]:
    """What has been learnt of the unit, and its C++."""
    unit = _with_functions(files, name, checked)
    note_first_values(unit)
    plan, called = python_side(unit, unit.modules[f"{name}.api"])
    compiled = [it for it in unit.functions.values() if not it.is_interpreted]
    entries = [f"{function_entry(unit, definition)},\n" for definition in called]
    types, extension = descriptions(unit), module_name(name, checked)
    strings = (f"{{{c_string(text)}}}, " for text in unit.strings)
    snippets = (f"{{{c_string(it[0])}, {c_string(it[1])}, {it[2]}}},\n" for it in unit.snippets)
    places = (f"{{{c_string(it[0])}, {c_string(it[2])}, {it[1]}}},\n" for it in unit.places)
    parts = [
        *(cpp_struct(shape) for shape in unit.layout.shapes.values() if not shape.is_parent),
        "extern Type types[];",
        f"static Name strings[] = {{{''.join(strings)}{{}}}};",
        f"static Snippet snippets[] = {{\n{''.join(snippets)}{{}}}};",
        *(_declaration(function, checked) for function in compiled),
        "#if HAS_REST",
        f"const Place PLACES[] = {{\n{''.join(places)}{{}}}};",
        f"const int PLACE_COUNT = {len(unit.places)};",
        f"bool reached[{len(unit.places) + 1}];" * checked,
        types,
        f"const Function FUNCTIONS[] = {{\n{''.join(entries)}{{}}}};",
        f"const char PYTHON_SIDE[] = {c_string(plan)};",
        f'extern "C" __attribute__((visibility("default"))) PyObject *PyInit_{extension}() {{',
        f'  return start_module("{extension}");\n}}\n#endif',
        *map(_definition, compiled),
    ]
    return unit, "\n".join(parts)


def _is_search(function: Function) -> bool:
    """The search and the rest are compiled side by side, each with a copy of what it calls."""
    return function.definition.key == ":".join(SEARCH)


def _declaration(function: Function, checked: bool) -> str:
    linkage = "static inline"
    if _is_search(function):
        linkage = "__attribute__((noinline))"
    elif list(function.calls.values()) == [True] and not (function.is_recursive or checked):
        linkage = "static HOT"  # its one call is in a loop
    return f"namespace {namespace(function.definition.module)} {{ {linkage} {function.head}; }}"


def _definition(function: Function) -> str:
    text = f"namespace {namespace(function.definition.module)} {{\n{function.body}\n}}"
    return f"#if HAS_SEARCH\n{text}\n#endif" if _is_search(function) else text


def _with_functions(files: Files, name: str, checked: bool) -> Unit:
    modules = read_unit(files, name)
    names = Names(modules, read_module(files, "native.__init__"), checked)
    if undefined := [mistake for module in modules.values() for mistake in names.undefined(module)]:
        raise Mistakes(undefined)
    layout, interpreted = Layout(modules, names), set[Definition]()
    while True:
        unit = Unit(modules, names, layout, checked, interpreted)
        try:
            for table in names.tables.values():
                for meaning in table.values():
                    if isinstance(meaning, Definition) and isinstance(
                        meaning.node, ast.FunctionDef
                    ):
                        function_for(unit, meaning)
        except StartAgain:
            continue
        if unit.mistakes:
            raise Mistakes(unit.mistakes)
        return unit
