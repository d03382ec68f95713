"""The numbers that functions and NamedTuples declare, and their conversion when interpreted."""

import ast
from collections.abc import Iterator
from types import CodeType

from .declared import NUMBERS

SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Lambda)


def declared_number(annotation: ast.expr | None, foreign: set[str]) -> type | None:
    spelt = getattr(annotation, "id", None) or getattr(annotation, "value", None)
    return NUMBERS.get(spelt) if isinstance(spelt, str) and spelt not in foreign else None


def foreign_names(tree: ast.Module) -> set[str]:
    """Names such as `Var` that this module takes for something of its own."""
    names = {node.name for node in tree.body if isinstance(node, ast.ClassDef)}
    for node in tree.body:
        if isinstance(node, ast.ImportFrom) and node.module != "native":
            names |= {alias.asname or alias.name for alias in node.names}
    return names


def parameters(function: ast.FunctionDef) -> list[tuple[ast.arg, ast.expr | None]]:
    """Each with its default. One that may be None is as good as undeclared."""
    given = function.args
    ordered = [*given.posonlyargs, *given.args]
    defaults = [*[None] * (len(ordered) - len(given.defaults)), *given.defaults, *given.kw_defaults]
    return [
        (ast.arg(parameter.arg) if is_none(default) else parameter, default)
        for parameter, default in zip([*ordered, *given.kwonlyargs], defaults, strict=True)
    ]


def is_none(node: ast.expr | None) -> bool:
    return isinstance(node, ast.Constant) and node.value is None


def record_fields(node: ast.ClassDef, foreign: set[str]) -> list[ast.AnnAssign]:
    """The fields of a NamedTuple that is nothing but numbers; none for any other class."""
    lines = [line for line in node.body if not isinstance(line, ast.Expr | ast.Pass)]
    fields = [
        line
        for line in lines
        if isinstance(line, ast.AnnAssign)
        and not line.value
        and declared_number(line.annotation, foreign) is not None
        and ast.unparse(line.annotation) in NUMBERS.keys() - {"f32"}
    ]
    is_named_tuple = [ast.unparse(base).rpartition(".")[2] for base in node.bases] == ["NamedTuple"]
    return fields if is_named_tuple and fields == lines and not node.decorator_list else []


def own_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """All that lies in a function, but not inside the functions and classes that it defines."""
    waiting = list(ast.iter_child_nodes(node))
    while waiting:
        yield (child := waiting.pop())
        if not isinstance(child, SCOPES):
            waiting += ast.iter_child_nodes(child)


def argument_of(parameter: str, function: str) -> str:
    return f"the argument `{parameter}` of {function}"


def result_of(function: str) -> str:
    return f"the result of {function}"


def converting_code(text: str | bytes, file: str) -> CodeType:
    return compile(converting(ast.parse(text, file)), file, "exec", dont_inherit=True)


def converting(tree: ast.Module) -> ast.Module:
    """The module, changed so that its top-level functions convert the numbers they declare."""
    foreign = foreign_names(tree)
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            _convert_in(node, foreign)
        elif isinstance(node, ast.ClassDef) and (fields := record_fields(node, foreign)):
            kinds = [ast.unparse(field.annotation) for field in fields]
            node.decorator_list = [_expression(f"__record__(*{kinds})", node)]
    return tree


def _convert_in(function: ast.FunctionDef, foreign: set[str]) -> None:
    nodes = list(own_nodes(function))
    yields = any(isinstance(node, ast.Yield | ast.YieldFrom) for node in nodes)
    if not yields and (result := declared_number(function.returns, foreign)):
        if not isinstance(function.body[-1], ast.Return):
            function.body.append(at_line_of(function, "return"))
        for node in [*nodes, function.body[-1]]:
            if isinstance(node, ast.Return):
                node.value = _converted(node.value, result, result_of(function.name), node)
    for node in nodes:
        match node:
            case ast.AnnAssign(ast.Name(name), annotation, ast.expr() as value):
                if kind := declared_number(annotation, foreign):
                    node.value = _converted(value, kind, f"`{name}`", node)
    first = int(ast.get_docstring(function, clean=False) is not None)
    for parameter, _ in reversed(parameters(function)):
        if kind := declared_number(parameter.annotation, foreign):
            name, what = parameter.arg, argument_of(parameter.arg, function.name)
            test = f"{name}.__class__ is not __is_{kind.__name__}__"
            check = f"if {test}: {name} = __as_{kind.__name__}__({name}, {what!r})"
            function.body.insert(first, at_line_of(function, check))


def _converted(value: ast.expr | None, kind: type, what: str, like: ast.stmt) -> ast.expr:
    name = kind.__name__
    test = f"(__value__ := None).__class__ is __is_{name}__"
    whole = _expression(f"__value__ if {test} else __as_{name}__(__value__, {what!r})", like)
    held = next(node for node in ast.walk(whole) if isinstance(node, ast.NamedExpr))
    held.value = value or held.value
    return whole


def at_line_of(like: ast.stmt, text: str) -> ast.stmt:
    statement = ast.parse(text).body[0]
    for node in ast.walk(statement):
        if hasattr(node, "lineno"):  # the others, such as `Load`, are shared by all trees
            vars(node).update(
                lineno=like.lineno, end_lineno=like.lineno, col_offset=-1, end_col_offset=-1
            )
    return statement


def _expression(text: str, like: ast.stmt) -> ast.expr:
    statement = at_line_of(like, text)
    assert isinstance(statement, ast.Expr)
    return statement.value
