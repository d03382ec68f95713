"""Reading and writing the fields of structs and the items of arrays."""

import ast
from collections.abc import Mapping

from .context import Context
from .conversions import a_value_of, boxed, loaded, storable, whole_number
from .datatypes import BOOL, LITS, NOTHING, OBJECT, Kind, Type
from .names import did_you_mean
from .scopes import free_names
from .values import Effect, Sign, Value


def field_type(c: Context, owner: Type, node: ast.Attribute) -> Type | None:
    """The stored type of a field, or None if that attribute is Python's business."""
    if not owner.shape:
        return None
    fields = {name: it.type for name, it in c.unit.layout.shapes[owner.shape].fields.items()}
    if owner.kind is Kind.STORED:
        fields |= {"lits": LITS, "removed": BOOL}
    if node.attr in fields or (owner.kind is Kind.RECORD and _is_of_tuples(node.attr)):
        return fields.get(node.attr)
    file = c.unit.layout.shapes[owner.shape].definition.module.file.rpartition("/")[2]
    hint = did_you_mean(node.attr, list(fields))
    advice = hint or f" Declare it in {file}, as in `{node.attr}: int`."
    raise c.mistake(f"{owner.name} has no field {node.attr}.{advice}", node)


def _is_of_tuples(name: str) -> bool:
    return name.startswith("_") or hasattr(tuple, name)


def check_fields(c: Context, node: ast.AST, types: Mapping[str, Type | None]) -> None:
    """Find undeclared fields in code that is left to Python."""
    outer = set(free_names(node))
    for part in ast.walk(node):
        match part:
            case ast.Attribute(ast.Name(name) as use) if use in outer and (
                owner := types.get(name)
            ):
                field_type(c, owner, part)


def attribute(c: Context, owner: Value, node: ast.Attribute) -> Value:
    kind = field_type(c, owner.type, node)
    if not kind:
        c.unit.python_attributes.add(node.attr)
        return c.python(f"py::attribute({{}}, {c.unit.string(node.attr)})", [boxed(c, owner)])
    if kind == LITS:
        return c.combine("lits_of({})", [owner], LITS, Effect.READS)
    if kind == OBJECT:
        c.slow_lines.add(c.line)
    pattern = f"{{}}.{node.attr}_()" if owner.type.kind is Kind.RECORD else f"{{}}->{node.attr}_"
    return loaded(c, c.combine(pattern, [owner], kind))


def set_attribute(c: Context, owner: Value, node: ast.Attribute, value: Value) -> Value:
    """The caller has evaluated `value` first, if that could show."""
    kind, name = field_type(c, owner.type, node), owner.type.name
    if owner.type.kind is Kind.RECORD:
        raise c.mistake(f"a {name} cannot be changed; store a new {name}(…).", node)
    if not kind:
        pattern = f"py::set_attribute({{}}, {c.unit.string(node.attr)}, {{}})"
        return c.python(pattern, [boxed(c, owner), boxed(c, value)], NOTHING)
    _require_replaceable(c, kind, node.attr)
    stored = storable(c, value, kind, f"{name}.{node.attr}")
    return c.combine(f"{{}}->{node.attr}_ = {{}}", [owner, stored], NOTHING, Effect.ACTS)


def _require_replaceable(c: Context, kind: Type, name: str) -> None:
    if kind.is_array or kind.is_pointer:
        advice = ", for instance with clear() and extend(…)" if kind.kind is Kind.VEC else ""
        raise c.mistake(f"{name} cannot be replaced; change what it holds{advice}.")


def item(c: Context, owner: Value, index: Value) -> Value:
    kind = owner.type
    if kind.item and kind.kind is Kind.ARENA:
        ref = whole_number(c, index, "the reference of a clause")
        return c.combine("{}->at({})", [owner, ref], kind.item, Effect.READS)
    if kind.item:
        pattern, index = _item_place(c, owner, index)
        place = c.combine(pattern, [owner, index], kind.item, Effect.READS)
        if place.code.startswith("({") and kind.item.kind is Kind.VEC:  # a block would copy it
            return c.combine(f"vec({pattern})", [owner, index], kind.item, Effect.READS)
        return loaded(c, place)
    if kind.numbers or kind.is_pointer:
        raise c.mistake(f"{a_value_of(kind)} has no items, so it cannot be indexed.")
    return c.python("py::item({}, {})", [boxed(c, owner), boxed(c, index)])


def set_item(c: Context, owner: Value, index: Value, value: Value) -> Value:
    kind = owner.type
    if not kind.item:
        return c.python("py::set_item({}, {}, {})", [boxed(c, it) for it in (owner, index, value)])
    _require_replaceable(c, kind.item, f"an item of {a_value_of(kind)}")
    pattern, index = _item_place(c, owner, index)
    stored = storable(c, value, kind.item, "an item of this array")
    return c.combine(f"{pattern} = {{}}", [owner, index, stored], NOTHING, Effect.ACTS)


def _item_place(c: Context, array: Value, index: Value) -> tuple[str, Value]:
    """A table's index is nearly always a stored variable or literal, and is not worth testing."""
    index = whole_number(c, index, "an index")
    is_trusted = index.sign <= (Sign.STORED if array.type.per_variable else Sign.NATURAL)
    if (index.constant or 0) < 0:
        return "{}.at_end({})", index
    return "{}.at({})" if is_trusted else "{}.at_signed({})", index
