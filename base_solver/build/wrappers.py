"""Lets Python code call compiled functions and methods."""

from collections.abc import Callable

from .calls import METHODS, method_call
from .context import Context, slots
from .conversions import boxed, converted
from .datatypes import LITS, NOTHING, OBJECT, Kind, Type
from .functions import new_context
from .names import Definition
from .signatures import argument_of
from .sources import Module
from .unit import Parameter, Unit, c_string
from .values import Effect, Value


def function_entry(unit: Unit, definition: Definition) -> str:
    """An entry for a table of `Function`s."""
    if shape := unit.layout.shape(definition):
        made = Value(f"py::new_root({unit.described(shape.type)})", OBJECT)
        return _entry(unit, definition.module, definition.key, [], lambda *_: made)
    function = unit.functions[definition]

    def call(c: Context, values: list[Value]) -> Value:
        return c.combine(
            f"{definition.cpp}({slots(len(values))})", values, function.result or OBJECT
        )

    return _entry(unit, definition.module, definition.key, function.parameters, call)


def method_entries(unit: Unit, kind: Type) -> list[str]:
    """Only the methods that Python code may ask for, since each takes time to compile."""
    module, own = next(iter(unit.modules.values())), Parameter("self", kind, None)
    if kind.kind is Kind.STORED:
        return [
            _entry(unit, module, "lits", [own], lambda c, it: c.combine("lits_of({})", it, LITS))
        ]
    methods = METHODS.get(kind.kind, {}) if kind.is_pointer else {}

    def entry(name: str, wanted: list[Type]) -> str:
        given = [own, *(Parameter(f"argument{i}", it, None) for i, it in enumerate(wanted, 1))]
        return _entry(unit, module, name, given, lambda c, it: method_call(c, it[0], name, it[1:]))

    return [
        entry(name, wanted)
        for name, (wanted, _) in methods.items()
        if name in unit.python_attributes
    ]


def _entry(
    unit: Unit,
    module: Module,
    key: str,
    parameters: list[Parameter],
    call: Callable[[Context, list[Value]], Value],
) -> str:
    name = key.rpartition(":")[2]
    c, values = new_context(unit, module, name), []
    for i, parameter in enumerate(parameters):
        code = f"given[{i}]"
        if parameter.default:
            code = f"({code}.pointer ? {code} : {boxed(c, c.value(parameter.default)).text})"
        what = argument_of(parameter.name, name)
        values.append(c.hold(converted(c, Value(code, OBJECT, Effect.NONE), parameter.type, what)))
    result = call(c, values)
    end = f"{result.text}, py::none()" if result.type == NOTHING else boxed(c, result).text
    body = " ".join([*(f"Object {keeper};" for keeper in c.keepers), *c.lines, f"return {end};"])
    names = c_string("".join(f"{parameter.name} " for parameter in parameters))
    required = sum(parameter.default is None for parameter in parameters)
    return (
        f"{{{c_string(key)}, [](const Object *given) -> Object {{ {body} }}, {names}, {required}}}"
    )
