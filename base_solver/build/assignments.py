"""Assignment to names, fields, items and tuples of those."""

import ast
from dataclasses import replace

from . import fields
from .context import Context, NeedsInterpreter
from .conversions import boxed, widened
from .datatypes import Kind
from .snippets import snippet
from .values import Effect, Value, literal

Item = Value | list["Item"]  # a list stands for a tuple that is unpacked at once


def held(c: Context, item: Item) -> Item:
    return [held(c, part) for part in item] if isinstance(item, list) else c.hold(item)


def assign(c: Context, target: ast.expr, item: Item) -> None:
    """Emit the assignment. The value is evaluated before any part of the target, as in Python."""
    if isinstance(target, ast.Tuple | ast.List):
        if any(isinstance(part, ast.Starred) for part in target.elts):
            raise NeedsInterpreter
        parts = held(c, item if isinstance(item, list) else _unpacked(c, item, len(target.elts)))
        assert isinstance(parts, list)
        for part, value in zip(target.elts, parts, strict=True):
            assign(c, part, value)
        return
    assert isinstance(item, Value)
    if isinstance(target, ast.Name):
        c.emit(f"{set_name(c, target.id, item)};")
        if c.bound is not None and target.id in c.scope:
            c.bound.add(c.scope[target.id])
    else:
        value = c.hold(item) if item.effect else item
        c.emit(f"{store(c, target, target_parts(c, target), value).text};")


def _unpacked(c: Context, value: Value, count: int) -> list[Item]:
    value = c.hold(value)
    if value.type.kind is Kind.RECORD:
        names = c.unit.layout.shapes[value.type.shape].fields
        if len(names) == count:
            return [fields.attribute(c, value, ast.Attribute(ast.Name(""), name)) for name in names]
    items = c.hold(c.python(f"py::unpacked({{}}, {count})", [boxed(c, value)]))
    return [fields.item(c, items, literal(i)) for i in range(count)]


def set_name(c: Context, name: str, value: Value) -> str:
    if local := c.scope.get(name):
        code = f"{local.cpp} = {widened(c, value, c.widen(local, value)).text}"
        return f"{code}, has_{local.cpp}0 = true" if local.may_be_unbound else code
    pattern = f"py::set_global({c.unit.string(c.module.name)}, {c.unit.string(name)}, {{}})"
    return c.python(pattern, [boxed(c, value)]).text


def target_parts(c: Context, target: ast.expr) -> list[Value]:
    """The owner of an attribute; or the owner of an item, and its index."""
    if isinstance(target, ast.Attribute):
        return [c.value(target.value)]
    assert isinstance(target, ast.Subscript)
    owner, key = c.value(target.value), target.slice
    if isinstance(key, ast.Slice):
        bounds = [part or ast.Constant(None) for part in (key.lower, key.upper, key.step)]
        return [boxed(c, owner), snippet(c, ast.Call(ast.Name("__slice__"), [*bounds], []))]
    if any(isinstance(part, ast.Slice) for part in getattr(key, "elts", ())):
        raise NeedsInterpreter
    return [owner, c.value(key)]


def store(c: Context, target: ast.expr, parts: list[Value], value: Value) -> Value:
    value = replace(value, effect=Effect.NONE)
    if isinstance(target, ast.Attribute):
        return fields.set_attribute(c, parts[0], target, value)
    return fields.set_item(c, parts[0], parts[1], value)
