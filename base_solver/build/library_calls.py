"""The functions of Python, `math` and `native` that have a fast form for numbers and arrays."""

import ast
from dataclasses import replace

from . import arithmetic
from .conditions import condition, negation, with_held
from .context import Context, block
from .conversions import boxed, converted, loaded, whole_number, widened
from .datatypes import BOOL, BYTE, FLOAT, INT, NOTHING, OBJECT, Kind, span_of
from .loops import comprehend
from .values import Effect, Sign, Value, literal

MATH = {"math.sqrt": 1, "math.log": 1, "math.log2": 1, "math.exp": 1, "math.pow": 2}
ROUNDING = {
    "builtins.int": "{}",
    "builtins.round": "__builtin_nearbyint({})",
    "math.floor": "__builtin_floor({})",
    "math.ceil": "__builtin_ceil({})",
}
REDUCTIONS = ("builtins.sum", "builtins.any", "builtins.all", "builtins.min", "builtins.max")


def library_call(c: Context, name: str, nodes: list[ast.expr]) -> Value | None:
    """None if Python has to make this call."""
    if name in REDUCTIONS and len(nodes) == 1:
        return _reduction(c, name.removeprefix("builtins."), nodes[0])
    if name in ("builtins.bool", "native.usually") and len(nodes) == 1:
        test = condition(c, nodes[0])
        return (
            test if name == "builtins.bool" else replace(test, code=f"bool(usually({test.code}))")
        )
    if any(isinstance(node, ast.GeneratorExp | ast.Lambda) for node in nodes):
        return None
    values = [c.value(node) for node in nodes]
    if values and all(value.type.numbers for value in values):
        return _on_numbers(c, name, values)
    match name, values:
        case "builtins.len", [value]:
            return _length(c, value)
        case "builtins.int" | "builtins.float", [value] if value.type == OBJECT:
            kind = INT if name == "builtins.int" else FLOAT
            return converted(c, c.python(f"py::to_{kind.name}({{}})", [value]), kind)
        case "native.peek", [items, index] if items.type.is_array and items.type.item:
            operands = [
                widened(c, items, span_of(items.type.item)),
                whole_number(c, index, "an index"),
            ]
            return loaded(c, c.combine("{}.items[{}]", operands, items.type.item))
        case "native.byte_view", [text] if text.type == OBJECT:
            c.keepers.append(c.temporary())
            return c.python(f"py::byte_view({c.keepers[-1]} = {{}})", [text], span_of(BYTE))
        case "native.let_python_run", []:
            return c.combine("let_python_run()", [], NOTHING, Effect.ACTS)
        case "native.grow_tables", [owner, count] if owner.type.kind in (Kind.ROOT, Kind.STRUCT):
            pattern = f"grow_tables({c.unit.described(owner.type)}, {{}}, {{}})"
            return c.combine(
                pattern, [owner, whole_number(c, count, "a size")], NOTHING, Effect.ACTS
            )
    return None


def _length(c: Context, value: Value) -> Value:
    if value.type.is_array or value.type.kind is Kind.OUTPUT:
        pattern = "{}.size()" if value.type.is_array else "{}->size()"
        return c.combine(pattern, [value], INT, Effect.READS, Sign.NATURAL)
    return replace(c.python("py::length({})", [boxed(c, value)], INT), sign=Sign.NATURAL)


def _on_numbers(c: Context, name: str, values: list[Value]) -> Value | None:
    first, count = values[0], len(values)
    if MATH.get(name) == count:
        pattern = f"{name.replace('.', '_')}({', '.join(['{}'] * count)})"
        return c.raising(pattern, [converted(c, value, FLOAT) for value in values], FLOAT)
    if name in ("builtins.min", "builtins.max"):
        return _extreme(c, name == "builtins.max", values)
    if name == "builtins.pow" and count == 2:
        return arithmetic.binary(c, ast.Pow(), first, values[1])
    if count > 1:
        return None
    if name in ROUNDING and first.type.is_whole:
        return converted(c, first, INT)
    if name in ROUNDING and (first.type == FLOAT or name == "builtins.int"):
        return c.raising(f"truncated({ROUNDING[name]})", [first], INT, Sign.SIGNED)
    if name == "builtins.float":
        return converted(c, first, FLOAT)
    return arithmetic.absolute(c, first) if name == "builtins.abs" else None


def _extreme(c: Context, is_max: bool, values: list[Value]) -> Value:
    """As in Python, the first of equal values wins."""
    with c.nested() as statements:
        best, *others = map(c.hold, values)
        for other in others:
            is_better = arithmetic.comparison(c, ast.Gt() if is_max else ast.Lt(), other, best)
            best = c.hold(arithmetic.choice(c, is_better, other, best))
    sign = (min if is_max else max)(value.sign for value in values)
    return replace(with_held(statements, best, values), sign=sign)


def _reduction(c: Context, name: str, node: ast.expr) -> Value | None:
    """`sum`, `any`, `all`, `min` or `max` over an array or a generator, as a plain loop."""
    if not isinstance(node, ast.GeneratorExp):
        if not c.value(node).type.is_array:
            return None
        loop = ast.comprehension(ast.Name("item", ast.Store()), node, [], 0)
        loop = vars(node).setdefault("loop", loop)  # the same in each pass
        node = ast.GeneratorExp(ast.Name("item", ast.Load()), [loop])
    element, result, state = node.elt, c.temporary(), c.temporary()
    kinds = []

    def add_element() -> None:
        if name in ("any", "all"):
            test = condition(c, element)
            decides = test if name == "any" else negation(c, test)
            c.emit(f"if ({decides.text}) {{ {result} = !{result}; goto {state}; }}")
            return
        item = c.hold(c.value(element))
        kinds.append(INT if name == "sum" and item.type.is_whole else item.type)
        so_far = Value(result, kinds[0], Effect.NONE)
        if name == "sum":
            c.emit(f"{result} = {arithmetic.binary(c, ast.Add(), so_far, item).text};")
        else:
            better = arithmetic.comparison(c, ast.Gt() if name == "max" else ast.Lt(), item, so_far)
            c.emit(f"if (!{state} || {better.text}) {result} = {item.text}, {state} = true;")

    with c.nested() as loops:
        comprehend(c, node.generators, add_element)
    if not kinds:
        start, end = f"bool {result} = {literal(name == 'all').text};", f"{state}:;"
        return Value(block([start, *loops, end, f"{result};"]), BOOL, Effect.ACTS, Sign.NATURAL)
    # How Python adds floats up depends on its version.
    if not kinds[0].numbers or (name == "sum" and kinds[0] != INT):
        return None
    start, end = f"{kinds[0].cpp} {result}{{}}; bool {state} = false;", ""
    if name != "sum":
        c.can_raise = True
        end = f'if (!{state}) fail(Error::VALUE, "{name}() arg is an empty sequence");'
    return Value(block([start, *loops, end, f"{result};"]), kinds[0], Effect.ACTS, Sign.SIGNED)
