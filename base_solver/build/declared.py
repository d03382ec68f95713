"""What a declared number type does to a value, compiled and interpreted alike."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NUMBERS: dict[str, type] = {"int": int, "float": float, "bool": bool, "f32": float}
NUMBERS |= dict.fromkeys(("i8", "i32", "u31", "Var", "Lit", "Ref"), int)
FRACTION_ADVICE = "Declare it `float`, or round with int(…)."


def as_int(value: Any, what: str) -> int:
    """`what` names the field or the argument that the value is going into."""
    if not hasattr(value, "__float__"):
        raise TypeError(f"{what} is declared as a whole number, but gets {value!r}.")
    if value % 1:
        raise TypeError(
            f"{what} is declared as a whole number, but gets {value}. {FRACTION_ADVICE}"
        )
    return int(value)


def as_float(value: Any, what: str) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"{what} is declared `float`, but gets {value!r}.")
    return float(value)


def as_bool(value: Any, what: str) -> bool:
    return bool(value)


CONVERSIONS = {int: as_int, float: as_float, bool: as_bool}


def check_record(record: Any, kinds: list[str]) -> Any:
    """Make a NamedTuple of numbers convert its fields as it is made."""
    owner, names = record.__name__, record._fields
    converted = "".join(
        f"{name} if {name}.__class__ is _{kind} else _as_{kind}({name}, '{owner}.{name}'),"
        for name, kind in zip(names, (NUMBERS[kind].__name__ for kind in kinds), strict=True)
    )
    helpers: dict[str, Any] = {"_new": tuple.__new__}
    for number, conversion in CONVERSIONS.items():
        helpers |= {f"_{number.__name__}": number, f"_as_{number.__name__}": conversion}
    # Written out, as namedtuple's own is: a loop would slow propagation down.
    record.__new__ = eval(f"lambda _cls, {', '.join(names)}: _new(_cls, ({converted}))", helpers)
    return record


# The names that code uses once signatures.py has added its conversions.
HELPERS: dict[str, Any] = {"__record__": lambda *kinds: lambda it: check_record(it, list(kinds))}
HELPERS |= {f"__is_{number.__name__}__": number for number in CONVERSIONS}
HELPERS |= {f"__as_{number.__name__}__": convert for number, convert in CONVERSIONS.items()}
