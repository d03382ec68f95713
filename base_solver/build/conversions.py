"""From one type to another: into Python objects, out of them, and into fields."""

from dataclasses import replace

from .context import Context, slots, verbatim
from .datatypes import BOOL, FLOAT, INT, OBJECT, RANGES, Kind, Type
from .declared import FRACTION_ADVICE
from .unit import c_string
from .values import Effect, Sign, Value, fits_64_bits, literal


def boxed(c: Context, value: Value) -> Value:
    """The value as a Python object. An array or a struct becomes a view that shares its data."""
    kind = value.type
    if kind == OBJECT:
        return value
    c.slow_lines.add(c.line)
    if kind.numbers:
        return c.combine("py::box({})", [value], OBJECT)
    name = "box_record" if kind.kind is Kind.RECORD else "box"
    part = ".store" if kind.kind is Kind.VEC else ""
    return c.combine(f"py::{name}({c.unit.described(kind)}, {{}}{part})", [value], OBJECT)


def argument_list(count: int) -> str:
    return f"py::arguments({{{{{slots(count)}}}}})" if count else "{{}}"


def truth(c: Context, value: Value) -> Value:
    kind = value.type
    if kind == BOOL:
        return value
    if value.constant is not None:
        return literal(bool(value.constant))
    if kind == OBJECT:
        return replace(c.python("py::truth({})", [value], BOOL), sign=Sign.NATURAL)
    if kind.numbers:
        pattern = "({}.real != 0)" if kind.is_mixed else "({} != 0)"
    elif kind.is_array or kind.kind is Kind.OUTPUT:
        pattern = "({}.size() != 0)" if kind.is_array else "({}->size() != 0)"
    else:
        pattern = "({}, true)"
    return c.combine(pattern, [value], BOOL, sign=Sign.NATURAL)


def widened(c: Context, value: Value, kind: Type) -> Value:
    """The same value, for a variable that also takes others."""
    if kind == OBJECT:
        return boxed(c, value)
    if kind.is_mixed and not value.type.is_mixed:
        return c.combine("number({})", [value], kind, sign=value.sign)
    is_narrowed = kind.kind is Kind.SPAN and value.type.kind is Kind.VEC
    return replace(value, type=kind, finish=".span()" if is_narrowed else value.finish)


def converted(c: Context, value: Value, kind: Type, what: str = "this") -> Value:
    """The value as its declared type. `what` names the field or the argument, for an error."""
    kind, given = kind.loaded, value.type
    if given == kind:
        return value
    if kind == OBJECT or (kind.kind is Kind.SPAN and given.is_array and given.item == kind.item):
        return widened(c, value, kind)
    if kind == BOOL:
        return truth(c, value)
    if kind.numbers and given.numbers:
        return _number(c, value, kind, what)
    are_alike = (given.is_array and kind.is_array) or given.kind is kind.kind is Kind.RECORD
    if given != OBJECT and not are_alike:
        raise c.mistake(f"{what} is declared `{kind.name}`, but gets {a_value_of(given)}.")
    return _unboxed(c, boxed(c, value), kind, verbatim(c_string(what)))


def is_borrowed(value: Value, kind: Type) -> bool:
    """Whether the value may have to be copied in order to serve as an array of this type."""
    return kind.is_array and not (value.type.is_array and value.type.item == kind.item)


def a_value_of(kind: Type) -> str:
    return "a number" if kind.numbers else f"{'an' if kind.name[0] in 'AEIOU' else 'a'} {kind.name}"


def _number(c: Context, value: Value, kind: Type, what: str) -> Value:
    given, constant = value.type, value.constant
    if constant is not None and kind == FLOAT:
        return literal(float(constant))
    if constant is not None and not constant % 1 and fits_64_bits(int(constant)):
        return literal(int(constant))
    if kind == FLOAT:
        return c.combine("{}.real" if given.is_mixed else "double({})", [value], FLOAT)
    if given.is_whole:
        return c.combine("{}.whole" if given.is_mixed else "i64({})", [value], INT, sign=value.sign)
    if given == FLOAT:
        raise c.mistake(
            f"{what} is declared as a whole number, but gets a float. {FRACTION_ADVICE}"
        )
    return c.raising(f"py::as_int({{}}, {verbatim(c_string(what))})", [value], INT, Sign.SIGNED)


def _unboxed(c: Context, value: Value, kind: Type, what: str) -> Value:
    if kind.numbers:
        return replace(
            c.python(f"py::as_{kind.name}({{}}, {what})", [value], kind), sign=Sign.SIGNED
        )
    rest = f"{c.unit.described(kind)}, {what}"
    if kind.kind is Kind.RECORD:
        return c.python(f"py::as_record<{kind.cpp}>({{}}, {rest})", [value], kind)
    if kind.is_array and kind.item:
        borrowed = c.python(f"py::Borrowed({{}}, {rest})", [value], kind)
        return replace(borrowed, finish=f".{kind.kind.name.lower()}<{kind.item.stored}>()")
    keep = ""
    if kind.kind is Kind.ROOT:  # it lives only as long as its Python object
        c.keepers.append(c.temporary())
        keep = f"{c.keepers[-1]} = "
    return c.python(f"static_cast<{kind.cpp}>(py::address({keep}{{}}, {rest}))", [value], kind)


def whole_number(c: Context, value: Value, what: str) -> Value:
    """An index or a bound of a range, for which Python takes no float at all."""
    if value.type.is_whole:
        return converted(c, value, INT)
    if value.type != OBJECT and not value.type.is_mixed:
        advice = " Divide with //, or round with int(…)." if value.type == FLOAT else ""
        given = "a float" if value.type == FLOAT else a_value_of(value.type)
        raise c.mistake(f"{what} must be a whole number, not {given}.{advice}")
    if value.type.is_mixed:
        held = c.temporary()
        pattern = f"{held}.kind == Number::FLOAT ? py::as_index(py::box({held})) : {held}.whole"
        return c.raising(f"({{{{ auto {held} = {{}}; {pattern}; }}}})", [value], INT, Sign.SIGNED)
    return replace(c.python("py::as_index({})", [value], INT), sign=Sign.SIGNED)


def loaded(c: Context, place: Value) -> Value:
    """The value in a field or an item, whose type is the stored one."""
    kind = place.type
    if kind.kind is Kind.VEC:
        pattern = "vec({})"
    elif kind.is_pointer:
        pattern = "(&{})"
    else:
        pattern = f"{kind.cpp}({{}})" if kind.numbers or kind == OBJECT else "{}"
    is_natural = kind.name in ("bool", "u31", "u8")
    # A field that holds an array or a struct is never replaced.
    effect = Effect.NONE if kind.kind is Kind.VEC or kind.is_pointer else Effect.READS
    return c.combine(
        pattern, [place], kind.loaded, effect, Sign.NATURAL if is_natural else Sign.STORED
    )


def storable(c: Context, value: Value, kind: Type, what: str) -> Value:
    """The value as a field or an item of this type stores it."""
    value = converted(c, value, kind, what)
    if c.unit.checked and kind.name in RANGES:
        low, high = RANGES[kind.name]
        value = c.raising(f"narrowed({{}}, {low}LL, {high}LL)", [value], INT)
    return c.combine(f"({kind.stored})({{}})", [value], kind) if kind != kind.loaded else value
