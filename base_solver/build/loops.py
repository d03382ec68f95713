"""What a `for` runs over, in a statement or a comprehension."""

import ast
from collections.abc import Callable
from dataclasses import dataclass

from .assignments import Item, assign
from .conditions import condition
from .constants import Library
from .context import Context, Local
from .conversions import boxed, converted, loaded, whole_number, widened
from .datatypes import INT, OBJECT, Type, join
from .scopes import bound_names
from .values import Sign, Value, literal

COPIERS = [Library(f"builtins.{name}") for name in ("list", "sorted", "set", "tuple", "reversed")]


@dataclass
class Loop:
    """The parts of a C++ `for`. Its variables have been declared."""

    test: str
    step: str
    item: Item

    @property
    def head(self) -> str:
        return f"for (; {self.test}; {self.step}) {{"


def start_loop(c: Context, node: ast.expr, target: ast.expr | None) -> Loop:
    match node:
        case ast.Call(function, arguments, []) if not any(map(_is_starred, arguments)):
            if loop := _over_builtin(c, c.meaning(function), arguments, target):
                return loop
        case ast.Tuple([_, *_] as parts) | ast.List([_, *_] as parts):
            if not any(map(_is_starred, parts)):
                return _over_display(c, [c.hold(c.value(part)) for part in parts])
    items = c.hold(c.value(node))
    if items.type.is_array:
        index = _counter(c, "0")
        return Loop(f"{index} < {items.text}.size()", f"{index}++", _array_item(c, items, index))
    iterator, item = c.hold(c.python("py::iterator({})", [boxed(c, items)])), c.temporary()
    c.emit(f"Object {item};")
    value = converted(c, Value(item, OBJECT), _copied_item(c, node) or OBJECT)
    return Loop(f"py::next({iterator.text}, {item})", "0", value)


def _is_starred(node: ast.expr) -> bool:
    return isinstance(node, ast.Starred)


def _counter(c: Context, start: str) -> str:
    name = c.temporary()
    c.emit(f"i64 {name} = {start};")
    return name


def _array_item(c: Context, array: Value, index: str) -> Value:
    assert array.type.item
    return loaded(c, Value(f"{array.text}.at({index})", array.type.item))


def _over_builtin(
    c: Context, function: object, arguments: list[ast.expr], target: ast.expr | None
) -> Loop | None:
    parts = target.elts if isinstance(target, ast.Tuple | ast.List) else []
    match function, arguments:
        case Library("builtins.range"), [_] | [_, _] | [_, _, _]:
            return _over_range(c, arguments)
        case Library("builtins.enumerate"), [items] | [items, _] if len(parts) == 2:
            inner = start_loop(c, items, parts[1])
            first = (
                whole_number(c, c.value(arguments[1]), "a start") if arguments[1:] else literal(0)
            )
            count = Value(_counter(c, first.text), INT, sign=first.sign)
            return Loop(inner.test, f"{inner.step}, {count.code}++", [count, inner.item])
        case Library("builtins.zip"), _ if parts and len(parts) == len(arguments):
            loops = [start_loop(c, *pair) for pair in zip(arguments, parts, strict=True)]
            test, step = " && ".join(it.test for it in loops), ", ".join(it.step for it in loops)
            return Loop(test, step, [it.item for it in loops])
        case Library("builtins.reversed"), [ast.Call(inner_function, [_] | [_, _] as bounds, [])]:
            if c.meaning(inner_function) == Library("builtins.range"):
                start, stop = [literal(0), *_bounds(c, bounds)][-2:]
                index = Value(_counter(c, f"{stop.text} - 1"), INT, sign=start.sign)
                return Loop(f"{index.code} >= {start.text}", f"{index.code}--", index)
        case Library("builtins.reversed"), [items] if c.value(items).type.is_array:
            array = c.hold(c.value(items))
            place = _counter(c, f"{array.text}.size() - 1")
            test = f"{place} >= 0 && {place} < {array.text}.size()"
            return Loop(test, f"{place}--", _array_item(c, array, place))
    return None


def _bounds(c: Context, arguments: list[ast.expr]) -> list[Value]:
    return [c.hold(whole_number(c, c.value(it), "each bound of a range")) for it in arguments]


def _over_range(c: Context, arguments: list[ast.expr]) -> Loop:
    bounds = _bounds(c, arguments)
    start, stop, step = [literal(0), *bounds, literal(1)][len(bounds) > 1 :][:3]
    index = _counter(c, start.text)
    rises, falls = f"{index} < {stop.text}", f"{index} > {stop.text}"
    if not step.constant:
        c.can_raise = True
        c.emit(f'if (!{step.text}) fail(Error::VALUE, "range() arg 3 must not be zero");')
        test, sign = f"({step.text} > 0 ? {rises} : {falls})", Sign.SIGNED
    elif step.constant > 0:
        test, sign = rises, start.sign
    else:
        test, sign = falls, _sign_above(c, arguments[1], stop)
    return Loop(test, f"{index} += {step.text}", Value(index, INT, sign=sign))


def _sign_above(c: Context, node: ast.expr, stop: Value) -> Sign:
    """The sign of numbers above `stop`, as when counting down to `low - 1`."""
    match node:
        case ast.BinOp(low, ast.Sub(), ast.Constant(1)):
            return c.value(low).sign
    return Sign.NATURAL if stop.constant == -1 else stop.sign


def _over_display(c: Context, items: list[Value]) -> Loop:
    kind = items[0].type
    for item in items:
        kind = join(kind, item.type)
    table = c.temporary()
    c.emit(f"{kind.cpp} {table}[] = {{{', '.join(widened(c, it, kind).text for it in items)}}};")
    index = _counter(c, "0")
    item = Value(f"{table}[{index}]", kind, sign=max(it.sign for it in items))
    return Loop(f"{index} < {len(items)}", f"{index}++", item)


def _copied_item(c: Context, node: ast.expr) -> Type | None:
    """The type of the items in a copy of an array, such as `lits[1:]` or `sorted(lits)`."""
    match node:
        case ast.Subscript(items, ast.Slice()):
            pass
        case ast.Call(function, [items]) if c.meaning(function) in COPIERS:
            pass
        case _:
            return None
    if not isinstance(items, ast.Name | ast.Attribute | ast.Subscript):
        return None
    kind = c.value(items).type
    if kind.is_array and kind.item and not kind.item.is_array:
        return kind.item.loaded
    return _copied_item(c, items)


def comprehend(c: Context, loops: list[ast.comprehension], body: Callable[[], None]) -> None:
    """Emit a comprehension's loops around what `body` emits. Its variables are its own."""
    outer = c.scope, c.bound
    try:
        for node in loops:
            c.emit("{")
            loop = start_loop(c, node.iter, node.target)
            if node is loops[0]:
                c.scope, c.bound = dict(c.scope), None if c.bound is None else set(c.bound)
                for name in bound_names(each.target for each in loops):
                    own = Local(name, f"{name}_{len(c.locals)}")
                    c.scope[name] = c.locals.setdefault((node, name), own)
            c.emit(loop.head)
            assign(c, node.target, loop.item)
            for test in node.ifs:
                c.emit(f"if (!{condition(c, test).text}) continue;")
        body()
        c.emit("}}" * len(loops))
    finally:
        c.scope, c.bound = outer
