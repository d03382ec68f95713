"""Writes a unit's annotated classes as C++ structs, and tells Cython about them."""

import ast
from collections.abc import Iterator

from .layout import ARRAYS, NUMBERS, Field, Kind, Layout, Shape, head
from .listing import Listing

TYPEDEFS = (
    "using i32 = int; using i64 = long long; using Var = int; using Lit = int; using Ref = int;"
)
SIZE_BITS = 26  # of a stored clause's first word; its flags take the rest


def cpp_structs(layout: Layout) -> str:
    shapes = [shape for shape in layout.shapes.values() if shape.kind is not Kind.ROOT]
    return "\n".join([TYPEDEFS, *(_cpp_struct(shape, layout) for shape in shapes)])


def _cpp_struct(shape: Shape, layout: Layout) -> str:
    fields = list(shape.fields.values())
    members = []
    if shape.kind is Kind.STORED:
        fields.sort(key=lambda field: field.head != "bool")
        members = [f"unsigned size : {SIZE_BITS}, removed : 1, moved : 1;"]
    members += [_cpp_member(shape, field, layout) for field in fields]
    if shape.kind is Kind.STORED:
        members.append("HOT Span<Lit> lits() { return lits_of(this); }")
    elif shape.kind is Kind.STRUCT:
        members.append(f"HOT {shape.name} *ref() {{ return this; }}")
    else:
        given = ", ".join(f"{_cpp_number(field)} {field.name}_" for field in fields)
        names = ", ".join(f"{field.name}_" for field in fields)
        members.append(f"static HOT {shape.name} of({given}) {{ return {{{names}}}; }}")
    text = f"struct {shape.name} {{ {' '.join(members)} }};"
    # An arena is made of 32-bit words, so nothing may ask for a wider alignment.
    return (
        f"#pragma pack(push, 4)\n{text}\n#pragma pack(pop)" if shape.kind is Kind.STORED else text
    )


def _cpp_number(field: Field) -> str:
    return {"bool": "bool", "u31": "unsigned"}.get(field.head) or NUMBERS[field.head][0]


def _cpp_member(shape: Shape, field: Field, layout: Layout) -> str:
    start = ""
    if shape.kind is Kind.STRUCT and field.head in NUMBERS:
        start = f" = {_literal(field)}"
    elif shape.kind is Kind.STORED and field.default:
        raise field.module.error(
            field.default, "a clause's fields start as zero; set this one where it is stored."
        )
    if field.head in ("bool", "u31") and shape.kind is not Kind.STRUCT:
        return f"unsigned {field.name}_ : {1 if field.head == 'bool' else 31};"
    stored = str(layout.stored_type(field.annotation)).replace("[", "<").replace("]", ">")
    return f"{stored} {field.name}_{start};"


def _literal(field: Field) -> str:
    try:
        return repr(ast.literal_eval(field.default) + 0) if field.default else "0"
    except (ValueError, TypeError):
        raise field.module.error(field.annotation, "the default must be a plain number.") from None


def declare_structs(layout: Layout, listing: Listing, checks: str) -> None:
    for shape in layout.shapes.values():
        if shape.kind is Kind.ROOT:
            if not shape.is_parent:
                _declare_root(shape, layout, listing)
            continue
        listing.add(f"cdef extern from *:\n    cdef cppclass {shape.name}:")
        for field in shape.fields.values():
            seen_as = _field_type(field, layout)
            listing.add(f'        {seen_as} {field.name} "{field.name}_"', _origin(field))
        if shape.kind is Kind.STORED:
            listing.add(f"        bint removed\n        Span[Lit] lits() {checks}")
        elif shape.kind is Kind.STRUCT:
            listing.add(f"        {shape.name}* ref()")
        else:
            given = ", ".join(f"{_field_type(f, layout)} {f.name}" for f in shape.fields.values())
            listing.add(f'    {shape.name} make_{shape.name} "{shape.name}::of"({given})')


def _field_type(field: Field, layout: Layout) -> str:
    if field.head in NUMBERS:
        return NUMBERS[field.head][0]
    return layout.stored_type(field.annotation) or "object"


def _origin(field: Field) -> tuple[str, int]:
    return field.module.file, field.annotation.lineno


def _declare_root(shape: Shape, layout: Layout, listing: Listing) -> None:
    listing.add(f"@cython.final\ncdef class {shape.name}:")
    for field in shape.fields.values():
        seen_as = _field_type(field, layout)
        access = "public " if field.inherited or seen_as == "object" else ""
        listing.add(f"    cdef {access}{seen_as} {field.name}", _origin(field))
    listing.add("    def __cinit__(self):\n        pass")
    for field in shape.fields.values():
        if field.default and field.head not in ARRAYS:
            listing.add(f"        self.{field.name} = {_start(field)}", _origin(field))
        elif field.head in ("list", "dict", "set"):
            listing.add(f"        self.{field.name} = {field.head}()", _origin(field))
    listing.add(f"cdef int grow_tables({shape.name} owner, long variables) except -1:")
    for statement, field in _growth(shape, "owner", layout):
        listing.add(f"    {statement}", _origin(field))
    listing.add("    return 0")


def _start(field: Field) -> str:
    """The value inside `option(…)` or `each(…)`, or else the default as it stands."""
    default = field.default
    if isinstance(default, ast.Call) and head(default.func) in ("option", "each") and default.args:
        default = default.args[0]
    return ast.unparse(default) if default else "0"


def _growth(shape: Shape, owner: str, layout: Layout) -> Iterator[tuple[str, Field]]:
    for field in shape.fields.values():
        table = f"{owner}.{field.name}.ref()"
        size = {"PerVar": "variables", "PerLit": "2 * variables"}.get(field.head)
        if size and isinstance(field.annotation, ast.Subscript):
            if head(field.annotation.slice) in NUMBERS:
                yield f"{table}.grow_to({size}, {_start(field)})", field
            else:
                yield f"{table}.resize({size})", field
        elif layout.kind(field.head) is Kind.STRUCT:
            yield from _growth(layout.shapes[field.head], table, layout)
