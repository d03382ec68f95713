"""Operators on numbers, with Python's results. Any other operands go to Python itself."""

import ast
from dataclasses import replace

from .context import Context
from .conversions import boxed, converted, widened
from .datatypes import BOOL, FLOAT, INT, OBJECT, Type, join, number_type
from .values import Sign, Value, literal

ANY_NUMBER = number_type(frozenset([int, float]))
SYMBOLS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.BitAnd: "&",
    ast.BitOr: "|",
    ast.BitXor: "^",
}
BITWISE = (ast.BitAnd, ast.BitOr, ast.BitXor, ast.LShift, ast.RShift)
FUNCTIONS: dict[type, str] = {
    ast.Add: "add",
    ast.Sub: "subtract",
    ast.Mult: "multiply",
    ast.Div: "divide",
    ast.FloorDiv: "floor_divide",
    ast.Mod: "modulo",
    ast.Pow: "power",
    ast.LShift: "shift_left",
    ast.RShift: "shift_right",
}
COMPARISONS = {
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Gt: ">",
    ast.GtE: ">=",
}


def binary(c: Context, op: ast.operator, a: Value, b: Value, in_place: bool = False) -> Value:
    if a.type.numbers and b.type.numbers and (result := _on_numbers(c, type(op), a, b)):
        return result
    pattern = f"py::operate(py::{type(op).__name__.upper()}, {{}}, {{}}, {str(in_place).lower()})"
    return c.python(pattern, [boxed(c, a), boxed(c, b)])


def _on_numbers(c: Context, op: type, a: Value, b: Value) -> Value | None:
    if op in BITWISE[:3] and bool in a.type.numbers & b.type.numbers:
        pattern = f"bool({{}} {SYMBOLS[op]} {{}})"
        return (
            c.combine(pattern, [a, b], BOOL, sign=Sign.NATURAL)
            if a.type == b.type == BOOL
            else None
        )
    if op is ast.MatMult:
        return None
    if a.type.is_whole and b.type.is_whole and (op is not ast.Pow or b.sign is Sign.NATURAL):
        return _on_whole_numbers(c, op, converted(c, a, INT), converted(c, b, INT))
    if op in BITWISE:
        return None
    if FLOAT not in (a.type, b.type):
        operands = [widened(c, a, ANY_NUMBER), widened(c, b, ANY_NUMBER)]
        return c.raising(
            f"{FUNCTIONS[op]}({{}}, {{}})", operands, FLOAT if op is ast.Div else ANY_NUMBER
        )
    operands = [converted(c, a, FLOAT), converted(c, b, FLOAT)]
    if op in SYMBOLS or (op is ast.Div and b.constant):
        return c.combine(f"({{}} {SYMBOLS.get(op, '/')} {{}})", operands, FLOAT)
    function = FUNCTIONS[op] if op is ast.Div else f"real_{FUNCTIONS[op]}"
    return c.raising(f"{function}({{}}, {{}})", operands, FLOAT)


def _on_whole_numbers(c: Context, op: type, a: Value, b: Value) -> Value:
    sign, right = _sign(op, a, b), int(b.constant or 0)
    if right > 0 and right.bit_count() == 1 and op in (ast.FloorDiv, ast.Mod):
        pattern = (
            f"({{}} >> {right.bit_length() - 1})" if op is ast.FloorDiv else f"({{}} & {right - 1})"
        )
        return c.combine(pattern, [a], INT, sign=sign)
    if op is ast.RShift and 0 < right < 64:
        return c.combine("({} >> {})", [a, b], INT, sign=sign)
    if op is ast.LShift and (a.constant or 0) > 0:
        most = 63 - int(a.constant or 0).bit_length()
        return c.raising(f"({{}} << count_up_to({{}}, {most}))", [a, b], INT, sign)
    # Sums hardly ever outgrow 64 bits, so only the checked build spends time on testing them.
    is_sum = op in (ast.Add, ast.Sub) or (op is ast.Mult and 2 in (a.constant, b.constant))
    if op in BITWISE[:3] or (is_sum and not c.unit.checked):
        return c.combine(f"({{}} {SYMBOLS[op]} {{}})", [a, b], INT, sign=sign)
    pattern = f"{'whole_power' if op is ast.Pow else FUNCTIONS[op]}({{}}, {{}})"
    if right > 0 and op in (ast.FloorDiv, ast.Mod):
        return c.combine(pattern, [a, b], INT, sign=sign)
    return c.raising(pattern, [a, b], FLOAT if op is ast.Div else INT, sign)


def _sign(op: type, a: Value, b: Value) -> Sign:
    if op is ast.Sub:
        return Sign.SIGNED
    if op is ast.BitAnd:
        return min(a.sign, b.sign)
    if op is ast.Mod:
        return b.sign
    return a.sign if op in (ast.LShift, ast.RShift, ast.Pow) else max(a.sign, b.sign)


def low_bits(c: Context, node: ast.expr) -> Value | None:
    """The low 64 bits of sums and products. They are all that `& MASK` keeps, as in a hash."""
    if not isinstance(node, ast.BinOp) or type(node.op) not in (*SYMBOLS, ast.LShift):
        value = c.value(node)
        return converted(c, value, INT) if value.type.is_whole else None
    is_shift = isinstance(node.op, ast.LShift)
    a, b = low_bits(c, node.left), c.value(node.right) if is_shift else low_bits(c, node.right)
    if not a or not b or b.type != INT:
        return None
    if is_shift:
        return c.raising("low_bits_shifted({}, {})", [a, b], INT)
    return c.combine(f"i64(u64({{}}) {SYMBOLS[type(node.op)]} u64({{}}))", [a, b], INT)


def unary(c: Context, op: ast.unaryop, value: Value) -> Value | None:
    if value.type.is_whole:
        value = converted(c, value, INT)
        if isinstance(op, ast.UAdd):
            return value
        return binary(c, ast.Sub(), literal(0 if isinstance(op, ast.USub) else -1), value)
    if not value.type.numbers or not isinstance(op, ast.USub):
        return None
    if value.type == FLOAT:
        return c.combine("(-{})", [value], FLOAT)
    return c.raising("negate({})", [value], ANY_NUMBER)


def absolute(c: Context, value: Value) -> Value:
    if value.type == FLOAT:
        return c.combine("__builtin_fabs({})", [value], FLOAT)
    if not value.type.is_whole:
        return c.raising("absolute({})", [value], ANY_NUMBER)
    function = "absolute(number({})).whole" if c.unit.checked else "__builtin_llabs({})"
    return c.combine(function, [converted(c, value, INT)], INT, sign=Sign.NATURAL)


def comparison(c: Context, op: ast.cmpop, a: Value, b: Value) -> Value:
    """One of <, <=, ==, !=, > and >=."""
    if not (a.type.numbers and b.type.numbers):
        name = type(op).__name__.upper()
        return c.python(f"py::compare(py::{name}, {{}}, {{}})", [boxed(c, a), boxed(c, b)])
    symbol = COMPARISONS[type(op)]
    pattern = f"({{}} {symbol} {{}})"
    if a.type.is_whole and b.type.is_whole:
        operands = [converted(c, a, INT), converted(c, b, INT)]
    elif _is_exact_float(a) and _is_exact_float(b):
        operands = [converted(c, a, FLOAT), converted(c, b, FLOAT)]
    elif (a.type, b.type) == (INT, FLOAT):
        pattern, operands = f"(order({{}}, {{}}) {symbol} 0)", [a, b]
    elif (a.type, b.type) == (FLOAT, INT):
        pattern, operands = f"(0 {symbol} order({{1}}, {{0}}))", [a, b]
    else:
        pattern = f"(order({{}}, {{}}) {symbol} 0)"
        operands = [widened(c, a, ANY_NUMBER), widened(c, b, ANY_NUMBER)]
    return c.combine(pattern, operands, BOOL, sign=Sign.NATURAL)


def _is_exact_float(value: Value) -> bool:
    is_small = value.constant is not None and abs(value.constant) <= 2**53
    return is_small or value.type in (FLOAT, BOOL)


def choice(c: Context, test: Value, a: Value, b: Value) -> Value:
    """`a if test else b`, which evaluates only one of the two."""
    kind: Type = join(a.type, b.type)
    first, second = widened(c, a, kind), widened(c, b, kind)
    code = f"({test.text} ? {first.text} : {second.text})"
    effect = max(test.effect, first.effect, second.effect)
    value = Value(code, kind, effect, max(a.sign, b.sign))
    return replace(value, code=f"Object{code}") if kind == OBJECT else value
