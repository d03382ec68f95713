"""Comparisons, `and`, `or` and `not`."""

import ast

from .arithmetic import COMPARISONS, choice, comparison
from .context import Context, block
from .conversions import boxed, truth
from .datatypes import BOOL, INT, OBJECT, Kind
from .signatures import is_none
from .snippets import snippet
from .values import Effect, Sign, Value, literal


def condition(c: Context, node: ast.expr) -> Value:
    """Whether an expression is true, where nothing else of its value is needed."""
    if isinstance(node, ast.BoolOp):
        return _joined([condition(c, part) for part in node.values], isinstance(node.op, ast.And))
    return truth(c, c.value(node))


def negation(c: Context, test: Value) -> Value:
    if test.constant is not None:
        return literal(not test.constant)
    return c.combine("(!{})", [test], BOOL, sign=Sign.NATURAL)


def _joined(tests: list[Value], is_and: bool) -> Value:
    code = (" && " if is_and else " || ").join(test.text for test in tests)
    return Value(f"({code})", BOOL, max(test.effect for test in tests), Sign.NATURAL)


def with_held(statements: list[str], value: Value, operands: list[Value]) -> Value:
    effect = max(it.effect for it in [value, *operands])
    return Value(block([*statements, f"{value.text};"]), value.type, effect, value.sign)


def and_or(c: Context, node: ast.BoolOp) -> Value:
    """Python's `and` and `or` give one of their operands, which need not be a bool."""
    values, is_and = [c.value(part) for part in node.values], isinstance(node.op, ast.And)
    if all(value.type == BOOL for value in values):
        return _joined(values, is_and)
    result = values.pop()
    for value in reversed(values):
        with c.nested() as statements:
            first = c.hold(value)
        outcomes = (result, first) if is_and else (first, result)
        result = with_held(statements, choice(c, truth(c, first), *outcomes), [value])
    return result


def compare(c: Context, node: ast.Compare) -> Value:
    if len(node.ops) == 1:
        return _compare_two(c, c.value(node.left), node.ops[0], node.comparators[0])
    values = [c.value(part) for part in (node.left, *node.comparators)]
    if not all(it.type.numbers for it in values) or not {*map(type, node.ops)} <= {*COMPARISONS}:
        return snippet(c, node)
    return _chain(c, values, node.ops)


def _chain(c: Context, values: list[Value], ops: list[ast.cmpop]) -> Value:
    if len(ops) == 1:
        return comparison(c, ops[0], *values)
    with c.nested() as statements:
        a, b = c.hold(values[0]), c.hold(values[1])
    tests = [comparison(c, ops[0], a, b), _chain(c, [b, *values[2:]], ops[1:])]
    return with_held(statements, _joined(tests, True), values)


def _compare_two(c: Context, left: Value, op: ast.cmpop, right: ast.expr) -> Value:
    if type(op) in COMPARISONS:
        return comparison(c, op, left, c.value(right))
    test = (
        _identity(c, left, right) if isinstance(op, ast.Is | ast.IsNot) else _member(c, left, right)
    )
    return negation(c, test) if isinstance(op, ast.IsNot | ast.NotIn) else test


def _identity(c: Context, a: Value, right: ast.expr) -> Value:
    if is_none(right):
        return c.combine("py::is_none({})" if a.type == OBJECT else "({}, false)", [a], BOOL)
    b = c.value(right)
    if a.type == b.type and (a.type.is_pointer or a.type == BOOL):
        return c.combine("({} == {})", [a, b], BOOL)
    if a.type == b.type and a.type.kind is Kind.VEC:
        return c.combine("({}.store == {}.store)", [a, b], BOOL)
    return c.python("py::is_same({}, {})", [boxed(c, a), boxed(c, b)], BOOL)


def _member(c: Context, item: Value, right: ast.expr) -> Value:
    parts = right.elts if isinstance(right, ast.Tuple | ast.List | ast.Set) else []
    if item.type.is_whole and parts and not any(isinstance(it, ast.Starred) for it in parts):
        values = [item, *map(c.value, parts)]
        if all(value.type.numbers for value in values):
            with c.nested() as statements:
                wanted, *others = map(c.hold, values)
            tests = [comparison(c, ast.Eq(), wanted, other) for other in others]
            return with_held(statements, _joined(tests, False), values)
    items = c.value(right)
    if item.type == INT and items.type.item and items.type.item.is_whole:
        return c.combine("is_among({}, {})", [item, items], BOOL, Effect.READS, Sign.NATURAL)
    return c.python("py::contains({1}, {0})", [boxed(c, item), boxed(c, items)], BOOL)
