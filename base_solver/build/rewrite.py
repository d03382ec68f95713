"""Rewrites plain typed Python as Cython's pure-Python mode, keeping its meaning."""

import ast
from typing import Any

from .layout import NUMBERS, Field, Kind, Layout, head
from .sources import Module

PYTHON_DOOR = "api"  # the one module of a unit whose functions Python can call
FAST_MATH = {"sqrt": 1, "log": 1, "log2": 1, "pow": 2}  # by number of arguments
TAKE_LISTS = {"list", "set", "frozenset", "tuple", "sorted", "reversed", "sum", "zip", "map"}
TAKE_LISTS |= {"enumerate", "filter", "any", "all", "print", "str", "repr"}
PYTHON_TYPES = {"bytes", "str", "list", "dict", "set"}

# What each kind of result is when the function has raised, and whether it is also a real value.
FAILURES = {"bint": "-1", "double": "-1e308, check=True", "i64": f"{1 - 2**63}, check=True"}
# Widened, these can never equal the failure, so the compiler drops the test where nothing raises.
WIDENED = ("i32", "Var", "Lit", "Ref")


def code(text: str, like: Any, **parts: ast.expr) -> ast.expr:
    """The expression `text`, at the line of `like`, with each named part put in."""

    class Fill(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            return parts.get(node.id, node)

    filled: ast.expr = Fill().visit(ast.parse(text, mode="eval").body)
    return ast.copy_location(filled, like)


class Rewriter(ast.NodeTransformer):
    def __init__(self, module: Module, layout: Layout) -> None:
        self.module, self.layout = module, layout
        self.typed: dict[str, str] = {}  # the annotated names of the function at hand
        self.returns_nothing = False
        self.depth = 0
        self.math = {
            alias.name
            for node in ast.walk(module.tree)
            if isinstance(node, ast.ImportFrom) and node.module == "math"
            for alias in node.names
            if not alias.asname
        }

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.stmt:
        """Drop what compiled code does not need: importing `typing` alone takes milliseconds."""
        if node.module == "typing" and not node.level:
            node.names = [a for a in node.names if a.name not in ("NamedTuple", "Any")]
        gone = node.level or not node.names or node.module == "__future__"
        return ast.copy_location(ast.Pass(), node) if gone else node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        if node.name in self.layout.shapes:
            return ast.copy_location(ast.Pass(), node)
        self.depth += 1
        self.generic_visit(node)
        self.depth -= 1
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer = self.typed, self.returns_nothing
        self.typed = dict(self.typed)
        for argument in [*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs]:
            if argument.annotation:
                self.typed[argument.arg] = head(argument.annotation)
                argument.annotation = self._annotation(argument.annotation)
            elif argument.arg == "s" and not self.depth:
                raise self.module.error(argument, "give `s` its type: `s: State`.")
        direct = not self.depth and self.module.name != PYTHON_DOOR and _can_be_direct(node)
        self.returns_nothing = direct and _returns_nothing(node)
        self.depth += 1
        block = ast.Module(node.body, [])
        self.generic_visit(block)
        node.body = block.body
        self.depth -= 1
        if direct:
            self._make_direct(node)
        else:
            node.returns = None
        self.typed, self.returns_nothing = outer
        return node

    def _make_direct(self, node: ast.FunctionDef) -> None:
        """A C function that reports an exception by its result, which costs next to nothing."""
        result = node.returns and self.layout.working_type(node.returns)
        result = "i64" if result in WIDENED else result
        failure = FAILURES.get(result or "")
        if self.returns_nothing:
            result, failure = "i32", "-1"
        elif result and node.returns and head(node.returns) in NUMBERS and _falls_off(node.body):
            raise self.module.error(node, f"{node.name} can end without returning its result.")
        node.returns = code(_spelt(result), node) if result else None
        decorators = ["cython.cfunc", "cython.inline"]
        if failure:
            decorators.append(f"cython.exceptval({failure})")
        node.decorator_list = [code(decorator, node) for decorator in decorators]

    def _annotation(self, annotation: ast.expr) -> ast.expr:
        name = head(annotation)
        plain = name if name in PYTHON_TYPES else "object"
        return code(_spelt(self.layout.working_type(annotation) or plain), annotation)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if self.depth and isinstance(node.target, ast.Name):
            self.typed[node.target.id] = head(node.annotation)
            node.annotation = self._annotation(node.annotation)
        node.value = node.value and self.visit(node.value)
        return node

    def visit_For(self, node: ast.For) -> ast.AST | list[ast.AST]:
        """Count by hand in a loop over `enumerate(items)`, which Cython cannot do for an array."""
        match node.target, node.iter:
            case ast.Tuple([index, item]), ast.Call(ast.Name("enumerate"), [items], []) if (
                self.depth
            ):
                counter = f"_count_{node.lineno}"
                start, *steps = ast.parse(
                    f"{counter} = 0; {ast.unparse(index)} = {counter}; {counter} += 1"
                ).body
                for statement in (start, *steps):
                    ast.copy_location(statement, node)
                node.target, node.iter, node.body = item, items, steps + node.body
                return [start, self.generic_visit(node)]
        return self.generic_visit(node)

    def visit_Return(self, node: ast.Return) -> ast.AST:
        if self.returns_nothing:
            node.value = code("0", node)
        return self.generic_visit(node)

    def _field(self, node: ast.Attribute) -> Field | None:
        """The struct field that an attribute names, as far as the annotations tell."""
        owner = self.typed.get(node.value.id) if isinstance(node.value, ast.Name) else None
        if owner in self.layout.shapes:
            shape = self.layout.shapes[owner]
            if node.attr not in shape.fields and shape.kind is not Kind.STORED:
                raise self.module.error(
                    node, f"{owner} has no field {node.attr}; declare it there."
                )
            return shape.fields.get(node.attr)
        if ast.unparse(node.value) == "self":
            return None
        inner = [s for s in self.layout.shapes.values() if s.kind is Kind.STRUCT]
        return next((s.fields[node.attr] for s in inner if node.attr in s.fields), None)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        field = self._field(node)
        is_lits = node.attr == "lits" and not field and ast.unparse(node.value) != "self"
        owned = field and self.layout.is_owned(field.annotation)
        if isinstance(node.ctx, ast.Store):
            self._check_store(node, bool(owned or is_lits))
        self.generic_visit(node)
        if owned or is_lits:
            return code("it()" if is_lits else "it.ref()", node, it=node)
        return node

    def _check_store(self, node: ast.Attribute, is_container: bool) -> None:
        if is_container:
            raise self.module.error(node, f"{node.attr} cannot be replaced; change its items.")
        owners = [shape for shape in self.layout.shapes.values() if node.attr in shape.fields]
        only_records = owners and all(shape.kind is Kind.RECORD for shape in owners)
        if only_records and ast.unparse(node.value) != "self":
            name = owners[0].name
            raise self.module.error(node, f"a {name} cannot be changed; store a new {name}(…).")

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        field = self._field(node.value) if isinstance(node.value, ast.Attribute) else None
        self.generic_visit(node)
        if field and field.head == "Arena":
            return code("arena.at(ref)", node, arena=node.value, ref=node.slice)
        if isinstance(node.slice, ast.Slice) and isinstance(node.ctx, ast.Load):
            node.value = _boxed(node.value)
        elif _is_negative(node.slice) and not _calls_something(node.value):
            node.slice = code("length(items) + index", node, items=node.value, index=node.slice)
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.ops[-1], ast.In | ast.NotIn):
            node.comparators[-1] = _boxed(node.comparators[-1])
        # Left alone, Cython would infer a Python object for the result and all computed from it.
        return code("cython.cast(cython.bint, test)", node, test=node)

    def visit_GeneratorExp(self, node: ast.GeneratorExp) -> ast.AST:
        self.generic_visit(node)
        node.generators[0].iter = _boxed(node.generators[0].iter)
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.LShift) and isinstance(node.left, ast.Constant):
            node.left = code("cython.cast(i64, number)", node, number=node.left)  # C takes 32 bits
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if isinstance(node.func, ast.Attribute):  # a method, even if a field has the same name
            node.func.value = self.visit(node.func.value)
        else:
            node.func = self.visit(node.func)
        node.args = [self.visit(argument) for argument in node.args]
        node.keywords = [self.visit(keyword) for keyword in node.keywords]
        if not isinstance(node.func, ast.Name):
            return node
        name, count = node.func.id, len(node.args)
        if name == "len" and count == 1:
            node.func.id = "length"
        elif name == "int" and count == 1:
            node.func.id = "truncated"
        elif name in self.math and FAST_MATH.get(name) == count:
            node.func.id = f"math_{name}"
        elif self.layout.kind(name) is Kind.RECORD:
            node.func.id = f"make_{name}"
        elif name in TAKE_LISTS or (name in ("min", "max") and count == 1):
            node.args = [_boxed(argument) for argument in node.args]
        return node


def _spelt(c_type: str) -> str:
    return c_type.replace("bint", "cython.bint").replace("double", "cython.double")


def _boxed(node: ast.expr) -> ast.expr:
    """An array becomes a Python list where only a Python object will do."""
    may_be_array = isinstance(node, ast.Name | ast.Attribute | ast.Subscript) or (
        isinstance(node, ast.Call) and ast.unparse(node).endswith((".ref()", ".lits()"))
    )
    return code("boxed(items)", node, items=node) if may_be_array else node


def _is_negative(node: ast.expr) -> bool:
    negated = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub)
    return negated and isinstance(getattr(node, "operand", None), ast.Constant)


def _calls_something(node: ast.expr) -> bool:
    calls = (call for call in ast.walk(node) if isinstance(call, ast.Call))
    return any(getattr(call.func, "attr", "") not in ("ref", "lits", "at") for call in calls)


def _own_nodes(node: ast.AST) -> list[ast.AST]:
    """All that lies in a function, but not in the functions inside it."""
    found: list[ast.AST] = []
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.FunctionDef | ast.Lambda | ast.ClassDef):
            found += [child, *_own_nodes(child)]
    return found


def _can_be_direct(node: ast.FunctionDef) -> bool:
    yields = any(isinstance(part, ast.Yield | ast.YieldFrom) for part in _own_nodes(node))
    arguments = node.args
    fancy = arguments.vararg or arguments.kwarg or arguments.kwonlyargs or arguments.posonlyargs
    return not (node.decorator_list or yields or fancy)


def _returns_nothing(node: ast.FunctionDef) -> bool:
    results = [part.value for part in _own_nodes(node) if isinstance(part, ast.Return)]
    declared = ast.unparse(node.returns) if node.returns else "None"
    return declared == "None" and all(not r or ast.unparse(r) == "None" for r in results)


def _falls_off(body: list[ast.stmt]) -> bool:
    """Whether the end of a block can be reached: Python would give None there, and C zero."""
    last = body[-1] if body else None
    if isinstance(last, ast.If):
        return _falls_off(last.body) or _falls_off(last.orelse)
    if isinstance(last, ast.While | ast.For):
        endless = isinstance(last, ast.While) and ast.unparse(last.test) == "True"
        return not endless and _falls_off(last.orelse)
    return not isinstance(last, ast.Return | ast.Raise | ast.Try | ast.With | ast.Match)
