"""Hands an expression or a statement to Python, as a small function of the locals that it reads."""

import ast
from collections.abc import Iterator

from .context import Context, NeedsInterpreter
from .conversions import argument_list, boxed
from .fields import check_fields
from .scopes import COMPREHENSIONS, free_names
from .values import Value

# These are done with a generator, or with a `key=`, by the time that they return.
CONSUMERS = {"sum", "min", "max", "any", "all", "sorted", "list", "set", "tuple", "dict", "next"}
CONSUMERS |= {"frozenset", "join", "extend", "update", "sort", "Counter", "mean", "nlargest"}
CONDITIONAL = (ast.IfExp, ast.BoolOp, ast.Lambda, *COMPREHENSIONS)


def snippet(c: Context, node: ast.expr | ast.stmt, results: list[str] | None = None) -> Value:
    """The value of an expression; or after a statement, a tuple of the variables in `results`."""
    parts = list(ast.walk(node))
    names = dict.fromkeys(name.id for name in free_names(node))
    given = [c.scope[name] for name in names if name in c.scope]
    # A snippet gets copies of the locals, so they must be there now and must not matter later.
    if any(isinstance(part, ast.NamedExpr) for part in parts):
        raise NeedsInterpreter
    if any(name in c.scope and not c.scope[name].is_fixed for name in _read_later(node)):
        raise NeedsInterpreter
    if not all(map(c.is_bound, given)) and any(isinstance(part, CONDITIONAL) for part in parts):
        raise NeedsInterpreter
    check_fields(c, node, {local.name: local.type for local in given})
    c.unit.python_names |= {(c.module.name, name) for name in names if name not in c.scope}
    c.unit.python_attributes |= {part.attr for part in parts if isinstance(part, ast.Attribute)}
    try:
        source = ast.unparse(node)
    except ValueError:  # some f-strings cannot be written out again
        raise NeedsInterpreter from None
    if isinstance(node, ast.expr):
        body = f"return {source}"
    else:
        body = f"{source}; return ({''.join(f'{name},' for name in results or ())})"
    text = f"def {c.name}({', '.join(local.name for local in given)}): {body}"
    entry = c.unit.snippet(c.module, text, getattr(node, "lineno", c.line))
    arguments = [boxed(c, c.read(local)) for local in given]
    return c.python(f"py::run({entry}, {argument_list(len(given))})", arguments)


def _read_later(node: ast.AST) -> Iterator[str]:
    """The names in lambdas and generators that may run after the snippet has returned."""
    consumed: set[ast.AST] = set()
    for part in ast.walk(node):
        if isinstance(part, ast.Call):
            if (getattr(part.func, "id", "") or getattr(part.func, "attr", "")) in CONSUMERS:
                consumed |= {it for it in part.args if isinstance(it, ast.GeneratorExp)}
                consumed |= {keyword.value for keyword in part.keywords if keyword.arg == "key"}
        elif isinstance(part, ast.Lambda | ast.GeneratorExp) and part not in consumed:
            yield from (name.id for name in free_names(part))
