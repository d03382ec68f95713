"""Translates an expression: to plain C++ where the types allow, and else to work for Python."""

import ast
from dataclasses import replace

from . import arithmetic, conditions, fields
from .assignments import set_name
from .calls import call
from .conditions import condition
from .constants import constant_value
from .context import Context, block
from .conversions import argument_list, boxed
from .datatypes import INT, OBJECT
from .loops import comprehend
from .snippets import snippet
from .values import Effect, Sign, Value, fits_64_bits, literal

MAY_BE_CONSTANT = (ast.Constant, ast.Name, ast.Attribute, ast.UnaryOp, ast.BinOp, ast.Call)


def translate_expression(c: Context, node: ast.expr) -> Value:
    number = constant_value(node, c.meaning) if isinstance(node, MAY_BE_CONSTANT) else None
    if number is None:
        return _by_form(c, node) or snippet(c, node)
    if not fits_64_bits(number):
        return snippet(c, node)
    value = literal(number)
    # A name such as NONE marks a missing variable, and is not meant to count from the end.
    return (
        replace(value, sign=min(value.sign, Sign.STORED)) if isinstance(node, ast.Name) else value
    )


def _by_form(c: Context, node: ast.expr) -> Value | None:
    match node:
        case ast.Name(name):
            return c.read(c.scope[name]) if name in c.scope else global_variable(c, name)
        case ast.Attribute(owner):
            return fields.attribute(c, c.value(owner), node)
        case ast.Subscript(owner, index):
            if not any(isinstance(it, ast.Slice) for it in (index, *getattr(index, "elts", ()))):
                return fields.item(c, c.value(owner), c.value(index))
        case ast.Call():
            return call(c, node)
        case ast.BinOp():
            return _binary(c, node)
        case ast.Compare():
            return conditions.compare(c, node)
        case ast.BoolOp():
            return conditions.and_or(c, node)
        case ast.UnaryOp(ast.Not(), operand):
            return conditions.negation(c, condition(c, operand))
        case ast.UnaryOp(op, operand):
            return arithmetic.unary(c, op, c.value(operand))
        case ast.IfExp(test, yes, no):
            return arithmetic.choice(c, condition(c, test), c.value(yes), c.value(no))
        case ast.NamedExpr(ast.Name(name), value):
            with c.nested() as statements:
                held = c.hold(c.value(value))
                c.emit(f"{set_name(c, name, held)};")
            return Value(block([*statements, f"{held.text};"]), held.type, Effect.ACTS, held.sign)
        case ast.Constant(None):
            return Value("py::none()", OBJECT, Effect.NONE)
        case ast.Constant(str(text)) if text.isprintable():
            return Value(f"py::string({c.unit.string(text)})", OBJECT, Effect.NONE)
        case ast.Tuple(items) | ast.List(items):
            if not any(isinstance(item, ast.Starred) for item in items):
                pattern = f"py::{type(node).__name__.lower()}({argument_list(len(items))})"
                return c.python(pattern, [boxed(c, c.value(item)) for item in items])
        case ast.ListComp() | ast.SetComp() | ast.DictComp():
            return _comprehension(c, node)
    return None


def global_variable(c: Context, name: str) -> Value:
    c.unit.python_names.add((c.module.name, name))
    return c.python(f"py::global({c.unit.string(c.module.name)}, {c.unit.string(name)})")


def _binary(c: Context, node: ast.BinOp) -> Value | None:
    right = c.value(node.right)
    if isinstance(node.left, ast.BinOp) and isinstance(node.op, ast.BitAnd | ast.Mod):
        if right.type == OBJECT:
            return None  # a mask of 64 bits or more, so the left side may need more too
        mask = (
            int(right.constant or 0) - isinstance(node.op, ast.Mod) if _is_positive(right) else -1
        )
        keeps_low_bits = mask > 0 and (isinstance(node.op, ast.BitAnd) or not mask & (mask + 1))
        if keeps_low_bits and (bits := arithmetic.low_bits(c, node.left)):
            return arithmetic.binary(c, ast.BitAnd(), bits, literal(mask))
    return arithmetic.binary(c, node.op, c.value(node.left), right)


def _is_positive(value: Value) -> bool:
    return value.type == INT and (value.constant or 0) > 0


def _comprehension(c: Context, node: ast.ListComp | ast.SetComp | ast.DictComp) -> Value:
    result = c.temporary()
    if isinstance(node, ast.DictComp):
        start, add, parts = "empty_dict()", "set_item({}, {}, {})", [node.key, node.value]
    elif isinstance(node, ast.SetComp):
        start, add, parts = "empty_set()", "add({}, {})", [node.elt]
    else:
        start, add, parts = "list({})", "append({}, {})", [node.elt]

    def add_element() -> None:
        operands = [Value(result, OBJECT, Effect.NONE), *(boxed(c, c.value(it)) for it in parts)]
        c.emit(f"{c.python(f'py::{add}', operands).text};")

    with c.nested() as loops:
        comprehend(c, node.generators, add_element)
    return Value(
        block([f"Object {result} = py::{start};", *loops, f"{result};"]), OBJECT, Effect.ACTS
    )
