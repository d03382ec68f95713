"""Writes a unit's structs and records as C++, and describes each type for native/views.cpp."""

import ast

from .datatypes import BOOL, OBJECT, Kind, Type
from .layout import Field, Shape
from .names import namespace
from .scopes import free_names
from .unit import Unit, c_string
from .values import literal
from .wrappers import method_entries

BITS = {"bool": 1, "u31": 31, "i32": 32}
SIZE_BITS = 26  # of a stored clause's last word; `moved`, `removed` and its flags follow


def cpp_struct(shape: Shape) -> str:
    writers = {Kind.RECORD: _record_members, Kind.STORED: _stored_members}
    members = " ".join(writers.get(shape.type.kind, _plain_members)(shape))
    struct = f"struct {shape.type.name}_ {{ {members} }};"
    text = f"namespace {namespace(shape.definition.module)} {{ {struct} }}"
    if shape.type.kind not in writers:
        return text
    # No padding; and an arena is made of 32-bit words, so nothing may need a wider alignment.
    return f"#pragma pack(push, 4)\n{text}\n#pragma pack(pop)"


def _plain_members(shape: Shape) -> list[str]:
    view = ["PyObject *view;"] if shape.type.kind is Kind.ROOT else []
    return view + [f"{field.type.stored} {field.name}_;" for field in shape.fields.values()]


def _shifts(shape: Shape) -> dict[str, int]:
    """The fields that share a word, each with the place of its lowest bit."""
    if shape.type.kind is Kind.STORED:
        flags = ["removed", *(name for name, field in shape.fields.items() if field.type == BOOL)]
        return {name: shift for shift, name in enumerate(flags, SIZE_BITS + 1)}
    widths = [BITS.get(field.type.name, 65) for field in shape.fields.values()]
    if shape.type.kind is not Kind.RECORD or sum(widths) > 64:
        return {}
    return {name: sum(widths[:i]) for i, name in enumerate(shape.fields)}


def _record_members(shape: Shape) -> list[str]:
    """A record never changes, so its fields are functions. A small one is a single number."""
    shifts, parts = _shifts(shape), []
    members = ["u64 word;"] if shifts else []
    for name, field in shape.fields.items():
        if shifts:
            mask = f"{2 ** BITS[field.type.name] - 1}ULL"
            value = f"word >> {shifts[name]} & {mask}"
            parts.append(f"({name}_ & {mask}) << {shifts[name]}")
        else:
            value = f"{name}_value"
            members.append(f"{field.type.stored} {value};")
            parts.append(f"{name}_")
        members.append(f"HOT {field.type.stored} {name}_() const {{ return {value}; }}")
    given = ", ".join(f"{field.type.stored} {name}_" for name, field in shape.fields.items())
    whole = (" | " if shifts else ", ").join(parts)
    return [*members, f"static HOT auto of({given}) {{ return {shape.type.cpp}{{{whole}}}; }}"]


def _stored_members(shape: Shape) -> list[str]:
    flags = _shifts(shape)
    others = [
        f"{it.type.stored} {name}_;" for name, it in shape.fields.items() if name not in flags
    ]
    bits = ", ".join([f"size : {SIZE_BITS}", "moved : 1", *(f"{name}_ : 1" for name in flags)])
    return [*others, "unsigned word[0];", f"unsigned {bits};"]


def descriptions(unit: Unit) -> str:
    """The table `types`. Describing one type can add others to it."""
    tables, rows = [], list[str]()
    while len(rows) < len(unit.types):
        (kind, per_variable), number = list(unit.types)[len(rows)], len(rows)
        fields, methods = _field_rows(unit, kind), method_entries(unit, kind)
        tables.append(f"static const Field fields{number}[] = {{{''.join(fields)}{{}}}};")
        tables.append(
            f"static const Function methods{number}[] = {{{','.join([*methods, '{}'])}}};"
        )
        name = kind.loaded.name.upper() if kind.numbers else kind.kind.name
        size = f"sizeof({kind.stored})" if kind.stored else "0"
        item = f"&{unit.described(kind.item)}" if kind.item else "nullptr"
        rows.append(
            f"{{Type::{name}, {c_string(kind.shape or kind.name)}, {size}, {item}, "
            f"fields{number}, methods{number}, {per_variable}}},"
        )
    return "\n".join([*tables, "Type types[] = {", *rows, "{}};"])


def _field_rows(unit: Unit, kind: Type) -> list[str]:
    if not kind.shape:
        return []
    shape = unit.layout.shapes[kind.shape]
    shifts, rows = _shifts(shape), []
    for name in {**shape.fields, **shifts}:
        field = shape.fields.get(name)
        stored = field.type if field else BOOL
        member = f"{name}_value" if kind.kind is Kind.RECORD else f"{name}_"
        byte, shift = divmod(shifts.get(name, 0), 8)
        offset = (
            f"__builtin_offsetof({kind.stored}, {'word' if name in shifts else member}) + {byte}"
        )
        start = f"number({literal(field.start if field else 0).text})"
        first = _first_object(unit, field) if field and stored == OBJECT else "nullptr"
        bits = BITS[stored.name] if name in shifts else 0
        rows.append(
            f"\n{{{c_string(name)}, &{unit.described(stored)}, {offset}, {shift}, {bits}, "
            f"{start}, {first}}},"
        )
    return rows


def first_value(field: Field) -> ast.expr | None:
    """What a field for a Python object starts as, unless that is None."""
    annotation = field.node.annotation
    outer = (
        getattr(annotation, "value", annotation)
        if isinstance(annotation, ast.Subscript)
        else annotation
    )
    if (
        field.default
        or ast.unparse(outer) == "Any"
        or not isinstance(outer, ast.Name | ast.Attribute)
    ):
        return field.default
    return ast.Call(ast.Name("__blank__"), [outer], [])


def _first_object(unit: Unit, field: Field) -> str:
    if not (value := first_value(field)):
        return "nullptr"
    text = f"def start(): return {ast.unparse(value)}"
    return f"&{unit.snippet(field.module, text, field.node.lineno)}"


def note_first_values(unit: Unit) -> None:
    for shape in unit.layout.shapes.values():
        for field in shape.fields.values():
            if field.type == OBJECT and (value := first_value(field)):
                unit.python_names |= {(field.module.name, name.id) for name in free_names(value)}
