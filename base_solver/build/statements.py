"""Translates the statements of one function, in one pass."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager

from . import fields
from .arithmetic import binary
from .assignments import Item, assign, held, store, target_parts
from .calls import argument_value
from .conditions import condition
from .context import Context, Local, NeedsInterpreter, TypeNotYetKnown
from .conversions import boxed, converted, widened
from .datatypes import NOTHING, OBJECT, Kind
from .imports import note_inner_imports
from .loops import start_loop
from .scopes import bound_names, is_docstring, statements_in
from .signatures import result_of
from .snippets import snippet
from .sources import BuildError
from .unit import Function, c_string
from .values import Value

# To catch these, a function needs arrays that test every index, as they do for Python code.
CATCH_INDEX_ERRORS = {"IndexError", "LookupError", "Exception", "BaseException"}


class Statements:
    def __init__(self, c: Context, function: Function, result: Local) -> None:
        self.c, self.function, self.result = c, function, result
        self.mistakes: list[BuildError] = []
        self.is_incomplete = False
        self.loop_ends: list[str] = []  # for `break`: the label after a loop's `else`, if any
        self.caught: list[str] = []

    def block(self, body: list[ast.stmt]) -> None:
        for node in body:
            if is_docstring(node):
                continue
            self.c.emit(f"{{ {self._at(node)};")
            try:
                self._statement(node)
            except BuildError as mistake:
                self.mistakes.append(mistake)
            except TypeNotYetKnown:
                self.is_incomplete = True
            self.c.emit("}")

    def _at(self, node: ast.stmt) -> str:
        """Says which line the C++ is of: to the compiler, to tracebacks and to `line_coverage`."""
        c = self.c
        c.line = node.lineno
        place = c.unit.place(c.module, node.lineno, c.name)
        return f"\n#line {node.lineno} {c_string(c.module.file)}\nAT({place})"

    def _statement(self, node: ast.stmt) -> None:
        c = self.c
        match node:
            case ast.Expr(value):
                c.emit(f"{c.translate(c, value).text};")
            case ast.Assign(targets, value):
                item = self._unpackable(targets, value)
                item = held(c, item) if len(targets) > 1 else item
                for target in targets:
                    assign(c, target, item)
            case ast.AnnAssign(target, annotation, value):
                if value:
                    assign(c, target, self._annotated(target, annotation, value))
            case ast.AugAssign():
                self._update(node)
            case ast.Return(value):
                self.give_back(value)
            case ast.If():
                self._if(node)
            case ast.While() | ast.For():
                self._loop(node)
            case ast.Break() | ast.Continue():
                end = self.loop_ends[-1] if isinstance(node, ast.Break) else ""
                self._leave(f"goto {end}" if end else type(node).__name__.lower())
            case ast.Assert() | ast.Raise():
                self._raise(node)
            case ast.Try(_, _, [], []):
                self._try(node)
            case ast.Import() | ast.ImportFrom():
                note_inner_imports(c.unit, c.module, node)
                names = list(bound_names([node]))
                targets = [ast.Name(name, ast.Store()) for name in names]
                assign(c, ast.Tuple([*targets]), snippet(c, node, names))
            case ast.Delete() if not list(bound_names([node])):
                c.emit(f"{snippet(c, node).text};")
            case ast.Pass() | ast.Global():
                pass
            case _:
                raise NeedsInterpreter

    def _unpackable(self, targets: list[ast.expr], node: ast.expr) -> Item:
        """`a, b = b, a` needs no tuple."""
        parts = node.elts if isinstance(node, ast.Tuple) else []
        fit = all(isinstance(it, ast.Tuple) and len(it.elts) == len(parts) for it in targets)
        if parts and fit and not any(isinstance(part, ast.Starred) for part in parts):
            return [self.c.value(part) for part in parts]
        return self.c.value(node)

    def _annotated(self, target: ast.expr, annotation: ast.expr, node: ast.expr) -> Value:
        c, kind = self.c, self.c.unit.layout.variable_type(self.c.module, annotation)
        if not isinstance(target, ast.Name):
            return c.value(node)
        value = argument_value(c, node, kind)
        is_view = kind.kind is Kind.SPAN and value.type.is_array and value.type.item == kind.item
        is_made = isinstance(node, ast.Call)
        if kind.numbers or is_view or (kind.is_pointer and value.type == OBJECT and is_made):
            return converted(c, value, kind, f"`{target.id}`")
        return value

    def _update(self, node: ast.AugAssign) -> None:
        c, target = self.c, node.target
        if isinstance(target, ast.Name):
            assign(c, target, binary(c, node.op, c.value(target), c.value(node.value), True))
            return
        parts = [c.hold(part) for part in target_parts(c, target)]
        if isinstance(target, ast.Attribute):
            old = fields.attribute(c, parts[0], target)
        else:
            old = fields.item(c, *parts)
        if old.type.is_array:  # which changes in place
            c.emit(f"{binary(c, node.op, old, c.value(node.value), True).text};")
        else:
            new = c.hold(binary(c, node.op, old, c.value(node.value), True))
            c.emit(f"{store(c, target, parts, new).text};")

    def give_back(self, node: ast.expr | None) -> None:
        c, kind = self.c, self.result.type
        node = node or ast.Constant(None)
        if kind == NOTHING:
            self._leave("return")
        elif kind and self.function.is_declared:
            value = argument_value(c, node, kind)
            self._leave(f"return {converted(c, value, kind, result_of(c.name)).text}")
        else:
            value = c.value(node)
            takes_arrays = any(it.type.is_array for it in self.function.parameters)
            is_field = isinstance(node, ast.Attribute | ast.Subscript)
            if value.type.is_array and takes_arrays and not is_field:
                raise NeedsInterpreter  # it may be the copy of a list, which ends with this call
            value = boxed(c, value) if value.type.kind is Kind.ROOT else value
            self._leave(f"return {widened(c, value, c.widen(self.result, value)).text}")

    def _leave(self, code: str) -> None:
        self.c.emit(f"{code};")
        self.c.bound = None

    def _branch(self, body: list[ast.stmt], bound: set[Local] | None) -> set[Local] | None:
        """Translate a block that may not run, and return the locals that are bound at its end."""
        self.c.bound = None if bound is None else set(bound)
        self.block(body)
        return self.c.bound

    def _merge(self, *ends: set[Local] | None) -> None:
        reached = [end for end in ends if end is not None]
        self.c.bound = set.intersection(*reached) if reached else None

    def _if(self, node: ast.If) -> None:
        c, test = self.c, condition(self.c, node.test)
        before, could_raise = c.bound, c.can_raise
        c.emit(f"if ({test.text}) {{")
        after_body = self._branch(node.body, before)
        if test.constant is False:  # `if CHECKED:` costs the normal build nothing
            c.can_raise = could_raise
        c.emit("} else {" if node.orelse else "")
        self._merge(after_body, self._branch(node.orelse, before))
        c.emit("}")

    def _loop(self, node: ast.While | ast.For) -> None:
        c = self.c
        step = "step(), " if c.unit.checked else ""
        place = f"{step}at = {c.unit.place(c.module, node.lineno, c.name)}"
        if isinstance(node, ast.While):
            test = condition(c, node.test)
            c.emit(f"while ({place}, {test.text}) {{")
            has_break = any(isinstance(part, ast.Break) for part in statements_in(node))
            before, is_endless = c.bound, bool(test.constant) and not has_break
        else:
            loop = start_loop(c, node.iter, node.target)
            c.emit(f"for (; {place}, {loop.test}; {loop.step}) {{")
            before, is_endless = c.bound, False
            c.bound = None if before is None else set(before)
            assign(c, node.target, loop.item)
        self.loop_ends.append(c.temporary() if node.orelse else "")
        c.loop_depth += 1
        self._branch(node.body, c.bound)
        c.loop_depth -= 1
        end = self.loop_ends.pop()
        c.emit("}")
        self._branch(node.orelse, before)
        c.emit(f"{end}:;" if end else "")
        c.bound = None if is_endless else before

    @contextmanager
    def _rarely(self) -> Iterator[None]:
        """A line is not slow for what it does only in order to raise."""
        slow_lines = set(self.c.slow_lines)
        yield
        self.c.slow_lines, self.c.can_raise = slow_lines, True

    def _raise(self, node: ast.Assert | ast.Raise) -> None:
        c = self.c
        if isinstance(node, ast.Assert):
            test = condition(c, node.test)
            with self._rarely():
                message = boxed(c, c.value(node.msg)).text if node.msg else "{}"
            c.emit(f"if (RARELY(!{test.text})) py::fail_assertion({message});")
        elif node.exc:
            with self._rarely():
                self._leave(f"{snippet(c, node).text}; __builtin_unreachable()")
        elif self.caught:
            self._leave(f"{self.caught[-1]}.raise_again()")
        else:
            raise NeedsInterpreter

    def _try(self, node: ast.Try) -> None:
        c, before = self.c, self.c.bound
        for handler in node.handlers:
            names = {getattr(part, "id", "") for part in ast.walk(handler.type or handler)}
            if handler.name or not handler.type or names & CATCH_INDEX_ERRORS:
                raise NeedsInterpreter
        c.emit("try {")
        ends = [self._branch(node.body, before)]
        self.caught.append(caught := c.temporary())
        c.emit(f"}} catch (const Raised &) {{ py::Caught {caught};")
        for handler in node.handlers:
            with self._rarely():
                c.emit(
                    f"if ({caught}.is({boxed(c, c.value(handler.type or ast.Tuple([]))).text})) {{"
                )
            ends.append(self._branch(handler.body, before))
            c.emit("} else")
        c.emit(f"{self.caught.pop()}.raise_again(); }}")
        self._merge(*ends)
