"""Works out the numbers that are known before the solver runs."""

import ast
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Constant:
    value: float


@dataclass(frozen=True)
class Library:
    """Something that the builder may know well: `builtins.len`, `math.sqrt` or `native.Vec`."""

    name: str


OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: operator.pow,
    ast.LShift: operator.lshift,
    ast.RShift: operator.rshift,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.BitXor: operator.xor,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Invert: operator.invert,
}
CALLS: dict[object, Callable[..., Any]] = {
    **{Library(f"builtins.{it.__name__}"): it for it in (ord, int, float)},
    **{Library(f"math.{it.__name__}"): it for it in (math.sqrt, math.log, math.log2, math.exp)},
}
MOST_BITS = 4096  # beyond this, working a number out could take the builder any time


def constant_value(node: ast.expr, meaning: Callable[[ast.expr], object]) -> float | None:
    """The number that an expression always gives, if it is made of constants alone."""
    try:
        value = _evaluate(node, meaning)
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return None
    return value if isinstance(value, int | float) else None


def _evaluate(node: ast.expr, meaning: Callable[[ast.expr], object]) -> Any:
    match node:
        case ast.Constant(int() | float() as value):
            return value
        case ast.UnaryOp(op, operand):
            return OPERATORS[type(op)](_evaluate(operand, meaning))
        case ast.BinOp(left, op, right):
            a, b = _evaluate(left, meaning), _evaluate(right, meaning)
            grows = isinstance(op, ast.Pow | ast.LShift) and isinstance(a, int)
            if not grows or (a.bit_length() <= MOST_BITS and b <= MOST_BITS):
                return OPERATORS[type(op)](a, b)
        case ast.Call(function, [ast.Constant(str(text))], []):
            return CALLS[meaning(function)](text)
        case ast.Call(function, [argument], []):
            return CALLS[meaning(function)](_evaluate(argument, meaning))
    match meaning(node):
        case Constant(number):
            return number
        case Library("math.inf" | "math.pi" | "math.e" as name):
            return getattr(math, name.removeprefix("math."))
    raise ValueError
