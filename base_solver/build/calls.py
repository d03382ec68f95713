"""Calls: of compiled functions, of the methods of arrays, and of anything else through Python."""

import ast
from dataclasses import replace

from .conditions import condition
from .constants import Library
from .context import Context, NeedsInterpreter, block, slots
from .conversions import a_value_of, argument_list, boxed, converted, is_borrowed, loaded, storable
from .datatypes import BOOL, FLOAT, INT, LITS, NOTHING, OBJECT, OUTPUT, Kind, Type, span_of
from .layout import Shape
from .library_calls import library_call
from .names import Definition
from .signatures import argument_of
from .snippets import snippet
from .unit import Function
from .values import Effect, Value

# These look at the frame of their caller, which a compiled function does not have.
FRAME_READERS = {
    Library(f"builtins.{it}") for it in ("locals", "globals", "vars", "dir", "eval", "exec")
}

Signature = tuple[list[Type], Type]
METHODS: dict[Kind, dict[str, Signature]] = {
    Kind.ARENA: {
        "add": ([LITS], INT),
        "shrink": ([INT, INT], NOTHING),
        "remove": ([INT], NOTHING),
        "waste": ([], FLOAT),
        "start_moving": ([], NOTHING),
        "move": ([INT], INT),
        "finish_moving": ([], NOTHING),
        "prefetch": ([INT], NOTHING),
    },
    Kind.OUTPUT: {
        "put": ([INT], NOTHING),
        "put_decimal": ([INT], NOTHING),
        "put_varints": ([LITS, INT], NOTHING),
        "take_from": ([OUTPUT], NOTHING),
        "take": ([], OBJECT),
    },
    Kind.VEC: {
        "erase": ([INT, INT], NOTHING),
        "resize": ([INT], NOTHING),
        "clear": ([], NOTHING),
        "release": ([], NOTHING),
        "prefetch": ([], NOTHING),
    },
}


def call(c: Context, node: ast.Call) -> Value:
    meaning = c.meaning(node.func)
    if meaning in FRAME_READERS:
        raise NeedsInterpreter
    if any(isinstance(it, ast.Starred) for it in node.args) or any(
        not k.arg for k in node.keywords
    ):
        return snippet(c, node)
    if shape := c.unit.layout.shape(meaning):
        return _construct(c, shape, node)
    if isinstance(meaning, Definition) and isinstance(meaning.node, ast.FunctionDef):
        function = c.function_for(c.unit, meaning)
        if not function.is_interpreted:
            return _compiled(c, function, node)
        result = _through_python(c, node)
        return (
            converted(c, result, function.result)
            if function.is_declared and function.result
            else result
        )
    if isinstance(meaning, Library) and not node.keywords:
        if meaning.name.rpartition(".")[2] in ("Vec", "PerVar", "PerLit", "Arena", "Output"):
            raise c.mistake("an array is always a field of the state; here, use a list.")
        if fast := library_call(c, meaning.name, node.args):
            return fast
    elif isinstance(node.func, ast.Attribute) and not node.keywords:
        fast = _method(c, c.value(node.func.value), node.func.attr, node.args)
        return fast or _through_python(c, node)
    return _through_python(c, node)


def _through_python(c: Context, node: ast.Call) -> Value:
    if node.keywords or any(isinstance(it, ast.GeneratorExp | ast.Lambda) for it in node.args):
        return snippet(c, node)
    operands = [boxed(c, c.value(part)) for part in (node.func, *node.args)]
    return c.python(f"py::call({{}}, {argument_list(len(node.args))})", operands)


def _bound(
    c: Context, name: str, parameters: list[str], required: int, node: ast.Call
) -> dict[str, ast.expr]:
    """The arguments by the names of their parameters, in the order in which they are written."""
    usage = f"{name}({', '.join(parameters)})"
    if len(node.args) > len(parameters):
        raise c.mistake(f"{usage} gets {len(node.args)} arguments here, which is too many.", node)
    bound = dict(zip(parameters, node.args, strict=False))
    for keyword in node.keywords:
        if keyword.arg not in parameters or keyword.arg in bound:
            fault = "gets two values for" if keyword.arg in bound else "has no argument"
            raise c.mistake(f"{usage} {fault} `{keyword.arg}`.", node)
        bound[keyword.arg] = keyword.value
    if missing := [parameter for parameter in parameters[:required] if parameter not in bound]:
        raise c.mistake(f"{usage} needs more arguments: `{missing[0]}` is missing.", node)
    return bound


def argument_value(c: Context, node: ast.expr, kind: Type) -> Value:
    """Where a bool is due, `a and b` need not give one of its operands."""
    return condition(c, node) if kind == BOOL else c.value(node)


def _compiled(c: Context, function: Function, node: ast.Call) -> Value:
    name, parameters = function.node.name, {it.name: it for it in function.parameters}
    required = sum(it.default is None for it in function.parameters)
    values = {
        key: argument_value(c, argument, parameters[key].type)
        for key, argument in _bound(c, name, list(parameters), required, node).items()
    }
    for key, parameter in parameters.items():
        if parameter.default and key not in values:
            values[key] = c.value(parameter.default)
    operands = [
        converted(c, it, parameters[key].type, argument_of(key, name)) for key, it in values.items()
    ]
    order = ", ".join(f"{{{list(values).index(key)}}}" for key in parameters)
    function.calls[node] = c.loop_depth > 0
    c.can_raise |= function.can_raise or not function.is_finished
    assert function.result
    made = c.combine(f"{function.definition.cpp}({order})", operands, function.result, Effect.ACTS)
    # A list takes over the changes to its copy when the C++ statement ends, so the call gets one.
    is_lent = any(is_borrowed(it, parameters[key].type) for key, it in values.items())
    return replace(made, code=block([f"{made.code};"])) if is_lent else made


def _construct(c: Context, shape: Shape, node: ast.Call) -> Value:
    kind = shape.type
    if kind.kind is Kind.ROOT and not shape.is_parent and not (node.args or node.keywords):
        return converted(c, c.python(f"py::new_root({c.unit.described(kind)})"), kind)
    if kind.kind is not Kind.RECORD:
        way = "use add_learnt or add_original" if kind.kind is Kind.STORED else "declare a field"
        raise c.mistake(f"a {kind.name} cannot be made here; {way}.", node)
    bound = _bound(c, kind.name, list(shape.fields), len(shape.fields), node)
    operands = [
        storable(c, c.value(argument), shape.fields[name].type, f"{kind.name}.{name}")
        for name, argument in bound.items()
    ]
    order = ", ".join(f"{{{list(bound).index(name)}}}" for name in shape.fields)
    return c.combine(f"{kind.cpp}::of({order})", operands, kind)


def _method(c: Context, owner: Value, name: str, nodes: list[ast.expr]) -> Value | None:
    kind = owner.type
    if kind.kind is Kind.SPAN and name in ("append", "extend", "pop", "clear", "remove", "insert"):
        raise c.mistake(
            f"a clause's `lits`, or an argument declared `{kind.name}`, cannot change its size. "
            "Shorten a clause with strengthen; declare an argument as a `Vec`."
        )
    if kind.kind not in METHODS or any(isinstance(it, ast.GeneratorExp) for it in nodes):
        return None
    values = [c.value(node) for node in nodes]
    if kind.kind is Kind.VEC and kind.item and kind.item.is_array:
        return _method_of_lists(c, owner, name, values)
    if (
        kind.kind is Kind.VEC
        and kind.item
        and (fast := _method_on_items(c, owner, kind.item, name, values))
    ):
        return fast
    if name in METHODS[kind.kind] and len(values) == len(METHODS[kind.kind][name][0]):
        return method_call(c, owner, name, values)
    if name not in METHODS[kind.kind] and not (kind.is_array and hasattr(list, name)):
        raise c.mistake(f"{a_value_of(kind)} has no method {name}.")
    return None


def method_call(c: Context, owner: Value, name: str, values: list[Value]) -> Value:
    wanted, result = METHODS[owner.type.kind][name]
    what = f"an argument of {name}"
    operands = [converted(c, *pair, what) for pair in zip(values, wanted, strict=True)]
    pattern = f"{{}}{'->' if owner.type.is_pointer else '.'}{name}({slots(len(values))})"
    return c.combine(pattern, [owner, *operands], result, Effect.ACTS)


def _method_on_items(
    c: Context, owner: Value, item: Type, name: str, values: list[Value]
) -> Value | None:
    match name, values:
        case "append", [value]:
            stored = storable(c, value, item, "an item of this array")
            return c.combine("{}.append({})", [owner, stored], NOTHING, Effect.ACTS)
        case "extend", [value]:
            more = converted(c, value, span_of(item), "the argument of extend")
            return c.combine("{}.extend({})", [owner, more], NOTHING, Effect.ACTS)
        case "pop", []:
            return loaded(c, c.combine("{}.pop()", [owner], item, Effect.ACTS))
    return None


def _method_of_lists(c: Context, owner: Value, name: str, values: list[Value]) -> Value:
    assert owner.type.item and owner.type.item.item
    if (name, len(values)) not in (("resize", 1), ("clear", 0), ("release", 0)):
        raise c.mistake("an array of arrays has only resize(size), clear() and release().")
    size = converted(c, values[0], INT, "a size") if values else Value("0", INT, Effect.NONE)
    pattern = f"{{}}.any().resize_lists({{}}, sizeof({owner.type.item.item.stored}))"
    return c.combine(pattern, [owner, size], NOTHING, Effect.ACTS)
