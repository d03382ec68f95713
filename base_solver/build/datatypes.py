"""The types that compiled code knows, and how C++ spells them."""

from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache


class Kind(Enum):
    NUMBER = auto()
    OBJECT = auto()  # any Python object
    NOTHING = auto()  # the result of a function that returns None
    RECORD = auto()  # a NamedTuple of numbers: copied, and never changed
    STRUCT = auto()  # lies inside another struct, and is handled by pointer
    STORED = auto()  # lies in an arena, and is handled by pointer
    ROOT = auto()  # a struct that Python code holds
    VEC = auto()
    SPAN = auto()
    ARENA = auto()
    OUTPUT = auto()


@dataclass(frozen=True)
class Type:
    kind: Kind
    name: str  # as the source spells it
    stored: str  # the C++ type of a field or an item
    item: "Type | None" = None
    numbers: frozenset[type] = frozenset()  # which of bool, int and float a number may be
    per_variable: int = field(default=0, compare=False)  # items of a PerVar or a PerLit
    shape: str = ""  # the key of a struct's or a record's Shape

    @property
    def cpp(self) -> str:
        """The C++ type of a local variable."""
        if self.item and self.is_array:
            return f"{self.kind.name.title()}<{self.item.stored}>"
        return f"{self.stored} *" if self.is_pointer else self.loaded.stored

    @property
    def loaded(self) -> "Type":
        """What code computes with: arithmetic on a narrow field is done in 64 bits."""
        return number_type(self.numbers) if self.numbers else self

    @property
    def is_array(self) -> bool:
        return self.kind in (Kind.VEC, Kind.SPAN)

    @property
    def is_pointer(self) -> bool:
        return self.kind in (Kind.STRUCT, Kind.STORED, Kind.ROOT, Kind.ARENA, Kind.OUTPUT)

    @property
    def is_whole(self) -> bool:
        return bool(self.numbers) and float not in self.numbers

    @property
    def is_mixed(self) -> bool:
        """A number whose type shows only at run time."""
        return len(self.numbers) > 1


@cache
def number_type(numbers: frozenset[type]) -> Type:
    if len(numbers) > 1:
        return Type(Kind.NUMBER, "number", "Number", numbers=numbers)
    (number,) = numbers
    stored = {bool: "bool", int: "i64", float: "double"}[number]
    return Type(Kind.NUMBER, number.__name__, stored, numbers=numbers)


BOOL, INT, FLOAT = (number_type(frozenset([number])) for number in (bool, int, float))
I32 = replace(INT, name="i32", stored="int")
BYTE = replace(INT, name="u8", stored="unsigned char")
U31 = replace(I32, name="u31")
OBJECT = Type(Kind.OBJECT, "object", "Object")
NOTHING = Type(Kind.NOTHING, "None", "void")
OUTPUT = Type(Kind.OUTPUT, "Output", "Output")

STORED_NUMBERS = {
    "int": INT,
    "float": FLOAT,
    "bool": BOOL,
    "i8": replace(INT, name="i8", stored="Tiny"),
    "u31": U31,
    "f32": replace(FLOAT, name="f32", stored="float"),
    **dict.fromkeys(("i32", "Var", "Lit", "Ref"), I32),
}
RANGES = {
    "i8": (-128, 127),
    "u8": (0, 255),
    "i32": (-(2**31), 2**31 - 1),
    "u31": (0, 2**31 - 1),
}


def vec_of(item: Type, per_variable: int = 0) -> Type:
    return Type(Kind.VEC, "Vec", f"Store<{item.stored}>", item, per_variable=per_variable)


def span_of(item: Type) -> Type:
    return Type(Kind.SPAN, "Lits" if item == I32 else "Span", "", item)


LITS = span_of(I32)


def join(a: Type, b: Type) -> Type:
    """The type of a variable that takes values of both types."""
    if a == b:
        return a
    if a.numbers and b.numbers:
        return number_type(a.numbers | b.numbers)
    if a.is_array and b.is_array and a.item and a.item == b.item:
        return span_of(a.item)
    return OBJECT
