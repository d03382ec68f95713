"""Which names a piece of source binds, and which it takes from around it."""

import ast
from collections.abc import Iterable, Iterator

COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)


def bound_names(nodes: Iterable[ast.AST]) -> Iterator[str]:
    """The names that these statements bind in their own scope, once for each binding."""
    for node in nodes:
        if isinstance(node, ast.Name):
            if not isinstance(node.ctx, ast.Load):
                yield node.id
        elif isinstance(node, DEFINITIONS):
            yield node.name
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(node, ast.comprehension):
            yield from bound_names(node.ifs)  # by `:=`
        elif not isinstance(node, ast.Lambda):
            if isinstance(node, ast.ExceptHandler | ast.pattern):
                yield from filter(None, (getattr(node, part, None) for part in ("name", "rest")))
            yield from bound_names(ast.iter_child_nodes(node))


def free_names(node: ast.AST) -> Iterator[ast.Name]:
    """The uses of names that come from outside `node`, leaving annotations aside."""
    if isinstance(node, ast.Name):
        yield node
    elif isinstance(node, COMPREHENSIONS):
        first, *others = node.generators
        parts = [part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr)]
        own = set(bound_names(loop.target for loop in node.generators))
        yield from free_names(first.iter)
        yield from _free_in([*first.ifs, *others, *parts], own)
    elif isinstance(node, FUNCTIONS):
        body = node.body if isinstance(node.body, list) else [node.body]
        outside = [*node.args.defaults, *filter(None, node.args.kw_defaults)]
        own = {part.arg for part in ast.walk(node.args) if isinstance(part, ast.arg)}
        yield from _free_in([*outside, *getattr(node, "decorator_list", ())], set())
        yield from _free_in(body, own | set(bound_names(body)) - declared_global(node))
    elif isinstance(node, ast.AnnAssign):
        yield from _free_in(filter(None, [node.target, node.value]), set())
    else:
        yield from _free_in(ast.iter_child_nodes(node), set())


def _free_in(nodes: Iterable[ast.AST], own: set[str]) -> Iterator[ast.Name]:
    return (name for node in nodes for name in free_names(node) if name.id not in own)


def declared_global(node: ast.AST) -> set[str]:
    return {
        name for part in statements_in(node) if isinstance(part, ast.Global) for name in part.names
    }


def statements_in(node: ast.AST) -> Iterator[ast.stmt]:
    """At any depth. Far quicker than a walk through all expressions."""
    for part in ("body", "handlers", "cases", "orelse", "finalbody"):
        block = getattr(node, part, None)
        for child in block if isinstance(block, list) else ():
            if isinstance(child, ast.stmt):
                yield child
            yield from statements_in(child)


def is_docstring(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
