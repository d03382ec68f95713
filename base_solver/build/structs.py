"""Writes a unit's annotated classes as C++ structs, and tells Cython about them."""

import ast
from collections.abc import Iterator

from .layout import ARRAYS, NUMBERS, Field, Kind, Layout, Shape, head
from .listing import Listing

TYPEDEFS = (
    "using i32 = int; using i64 = long long; using Var = int; using Lit = int; using Ref = int;"
)
BITS = {"bool": 1, "u31": 31, "i32": 32, "Var": 32, "Lit": 32, "Ref": 32}
SIZE_BITS = 26  # of a stored clause's first word; its flags take the rest


def cpp_structs(layout: Layout) -> str:
    writers = {Kind.RECORD: _cpp_record, Kind.STORED: _cpp_stored, Kind.STRUCT: _cpp_struct}
    shapes = [shape for shape in layout.shapes.values() if shape.kind in writers]
    return "\n".join([TYPEDEFS, *(writers[shape.kind](shape, layout) for shape in shapes)])


def _cpp_record(shape: Shape, layout: Layout) -> str:
    """A record never changes, so its fields are functions. A small one is a single number."""
    fields = list(shape.fields.values())
    widths = [BITS.get(field.head, 64) for field in fields]
    members, parts, offset = [], [], 0
    for field, width in zip(fields, widths, strict=True):
        if sum(widths) <= 64:
            mask = f"{2**width - 1}ULL"
            value = f"bits >> {offset} & {mask}"
            parts.append(f"({field.name}_ & {mask}) << {offset}")
            offset += width
        else:
            value = f"{field.name}_value"
            members.append(f"{_cpp_type(field, layout)} {value};")
            parts.append(f"{field.name}_")
        members.append(f"HOT {_cpp_number(field)} {field.name}_() const {{ return {value}; }}")
    members += ["unsigned long long bits;"] if offset else []
    given = ", ".join(f"{_cpp_number(field)} {field.name}_" for field in fields)
    whole = (" | " if offset else ", ").join(parts)
    members.append(f"static HOT {shape.name} of({given}) {{ return {{{whole}}}; }}")
    return _packed(f"struct {shape.name} {{ {' '.join(members)} }};")


def _cpp_number(field: Field) -> str:
    return NUMBERS[field.head][0].replace("bint", "bool")


def _cpp_stored(shape: Shape, layout: Layout) -> str:
    flags, others = ["removed : 1", "moved : 1"], []
    for field in shape.fields.values():
        if field.default:
            cause = "a clause's fields start as zero; set this one where the clause is made."
            raise field.module.error(field.default, cause)
        if field.head == "bool":
            flags.append(f"{field.name}_ : 1")
        else:
            others.append(f"{_cpp_type(field, layout)} {field.name}_;")
    members = f"{' '.join(others)} unsigned size : {SIZE_BITS}, {', '.join(flags)};"
    lits = "HOT Span<Lit> lits() { return lits_of(this); }"
    return _packed(f"struct {shape.name} {{ {members} {lits} }};")


def _cpp_struct(shape: Shape, layout: Layout) -> str:
    members = [
        f"{_cpp_type(field, layout)} {field.name}_"
        + (f" = {_literal(field)};" if field.head in NUMBERS else ";")
        for field in shape.fields.values()
    ]
    ref = f"HOT {shape.name} *ref() {{ return this; }}"
    return f"struct {shape.name} {{ {' '.join(members)} {ref} }};"


def _packed(struct: str) -> str:
    """No padding; and an arena is made of 32-bit words, so nothing may need a wider alignment."""
    return f"#pragma pack(push, 4)\n{struct}\n#pragma pack(pop)"


def _cpp_type(field: Field, layout: Layout) -> str:
    return str(layout.stored_type(field.annotation)).replace("[", "<").replace("]", ">")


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
            in_cpp = f"{field.name}_()" if shape.kind is Kind.RECORD else f"{field.name}_"
            listing.add(f'        {seen_as} {field.name} "{in_cpp}"', _origin(field))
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
