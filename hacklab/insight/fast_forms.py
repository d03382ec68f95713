"""For a line that works on Python objects, what the base offers in their place."""

import ast
import re
from collections.abc import Iterator

from hacklab.hacks.tree import Tree
from hacklab.insight.source import head_nodes, parsed, state_fields, statement_at

_CONTAINER = re.compile(r"(?:\w+\.)?(dict|defaultdict|Counter|set|list|deque)\b(?:\[(.*)\])?")
_FOLDS = ("sum", "min", "max", "any", "all")
_A_LITERAL = re.compile(r"lit|negated|blocker|trail|learnt\[|\^ 1")
_A_VARIABLE = re.compile(r"^(v|var|variable)\b")

COUNT_LEVELS = "count_levels(s, lits), from trail.py, counts different levels without a set."
RANDOM = "random(s), from branch.py, gives a number between 0 and 1, and follows the solver's seed."
COUNTER = "Count it in a field of counters.py: every run reports that, and a trace plots it."
SORT = "Fill s.ranked and call sort_ranked, as sort_learnts in reduce.py does."
LOOP = "Write it as a plain for loop, which is compiled."
LIST = "Keep the items in a Vec field of State, and clear it before each use."
MARKS = "A PerVar or PerLit field of State does the work of a dict or set of variables or literals."


def fast_form(tree: Tree, path: str, line: int) -> str:
    """A sentence of advice, or nothing if the line shows none of the usual slow forms."""
    source = tree.get(path, b"")
    statement = statement_at(source, line)
    if statement is None or isinstance(statement, ast.Raise | ast.Assert | ast.FunctionDef):
        return ""
    nodes = list(head_nodes(statement))
    return next(_advice(nodes, state_fields(tree), _random_names(source)), "")


def _advice(nodes: list[ast.AST], fields: dict[str, str], randoms: set[str]) -> Iterator[str]:
    """The most particular comes first."""
    called = {ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)}
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    kinds = set(map(type, nodes))
    makes_set = bool(kinds & {ast.Set, ast.SetComp} or called & {"set", "frozenset"})
    adds = any(name.endswith(".add") for name in called)
    if (makes_set or adds) and any(node.attr == "levels" for node in attributes):
        yield COUNT_LEVELS
    for node in attributes:
        if container := _CONTAINER.match(fields.get(node.attr, "")):
            yield _field_advice(node.attr, container[1], container[2] or "", nodes)
    if any(name.partition(".")[0] in randoms for name in called):
        yield RANDOM
    if "print" in called:
        yield COUNTER
    if "sorted" in called or any(name.endswith(".sort") for name in called):
        yield SORT
    if makes_set or kinds & {ast.Dict, ast.DictComp} or "dict" in called:
        yield MARKS
    if any(_is_fold(node) for node in nodes) or ast.GeneratorExp in kinds:
        yield LOOP
    if kinds & {ast.List, ast.ListComp} or "list" in called:
        yield LIST


def _is_fold(node: ast.AST) -> bool:
    """`max(a, b)` is compiled, and `max(items)` is not."""
    return isinstance(node, ast.Call) and ast.unparse(node.func) in _FOLDS and len(node.args) == 1


def _field_advice(name: str, container: str, inside: str, nodes: list[ast.AST]) -> str:
    item = inside.rpartition(",")[2].strip()
    item = "bool" if container == "set" else item if item in ("float", "bool") else "int"
    if container in ("list", "deque"):
        return f"Declare `{name}: Vec[{item}]` in state.py: a Vec is a compiled list."
    key = next(_keys(name, nodes), "")
    if _A_VARIABLE.match(key) or inside.startswith("Var"):
        return f"Declare `{name}: PerVar[{item}]` in state.py: it has an item for each variable."
    if _A_LITERAL.search(key) or inside.startswith("Lit"):
        return f"Declare `{name}: PerLit[{item}]` in state.py: it has an item for each literal."
    if re.search("ref|conflict|reason", key) or inside.startswith("Ref"):
        return (
            f"Declare `{name}: {item}` in Clause, in clause.py: it is then kept with each clause."
        )
    return MARKS


def _keys(field: str, nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        match node:
            case (
                ast.Subscript(ast.Attribute(_, name), key)
                | ast.Call(ast.Attribute(ast.Attribute(_, name)), [key, *_])
                | ast.Compare(key, [ast.In() | ast.NotIn()], [ast.Attribute(_, name)])
            ) if name == field:
                yield ast.unparse(key)


def _random_names(source: bytes) -> set[str]:
    """What a module has imported of Python's own `random`."""
    names: set[str] = set()
    for node in parsed(source).body:
        if isinstance(node, ast.Import):
            names |= {each.asname or each.name for each in node.names if each.name == "random"}
        elif isinstance(node, ast.ImportFrom) and node.module == "random" and not node.level:
            names |= {each.asname or each.name for each in node.names}
    return names
