"""A translated expression: its C++, its type, and what may be assumed of it."""

from dataclasses import dataclass
from enum import IntEnum

from .datatypes import BOOL, FLOAT, INT, Type


class Effect(IntEnum):
    """C++ evaluates operands in any order. This tells when the order could show."""

    NONE = 0  # a constant or a local variable
    READS = 1
    ACTS = 2  # changes something, or raises


class Sign(IntEnum):
    """Tells when an index has to be tested for counting from the end."""

    NATURAL = 0  # never negative
    STORED = 1  # read from a field, an array or an argument
    SIGNED = 2  # comes from a subtraction


@dataclass(frozen=True)
class Value:
    code: str
    type: Type
    effect: Effect = Effect.READS
    sign: Sign = Sign.STORED
    constant: float | None = None
    finish: str = ""  # C++ that follows `code`, but only once all other operands are evaluated

    @property
    def text(self) -> str:
        return self.code + self.finish


def fits_64_bits(number: float) -> bool:
    return isinstance(number, float) or -(2**63) <= number < 2**63


def literal(number: float) -> Value:
    if isinstance(number, bool):
        code, kind = str(number).lower(), BOOL
    elif isinstance(number, int):
        code, kind = f"{number}LL" if number > -(2**63) else "-0x7fffffffffffffffLL - 1", INT
    else:
        code = repr(number).replace("inf", "__builtin_inf()").replace("nan", '__builtin_nan("")')
        kind = FLOAT
    sign = Sign.NATURAL if number >= 0 else Sign.SIGNED
    return Value(f"({code})" if code.startswith("-") else code, kind, Effect.NONE, sign, number)
