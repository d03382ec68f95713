"""The function that is being translated: its local variables, and its C++ so far."""

import ast
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from .datatypes import NOTHING, OBJECT, Type, join
from .names import Definition, Meaning
from .sources import BuildError, Module
from .unit import Function, Unit
from .values import Effect, Sign, Value


class NeedsInterpreter(Exception):
    """The function uses something, such as `yield`, that is left to Python as a whole."""


class TypeNotYetKnown(Exception):
    """A variable is read above the line that assigns it. The next pass will know more."""


@dataclass(eq=False)
class Local:
    name: str
    cpp: str
    type: Type | None = None
    sign: Sign = Sign.NATURAL
    may_be_unbound: bool = False
    is_fixed: bool = False  # an argument that is never assigned
    is_volatile: bool = False  # assigned inside an expression, by `:=`


@dataclass
class Context:
    """One pass through a function. Passes repeat until the types of `locals` stay as they are."""

    unit: Unit
    module: Module
    name: str
    # Expressions, calls and loops contain each other, so they meet here and not by imports.
    translate: Callable[["Context", ast.expr], Value]
    function_for: Callable[[Unit, Definition], Function]
    locals: dict[object, Local] = field(default_factory=dict)
    scope: dict[str, Local] = field(default_factory=dict)

    bound: set[Local] | None = field(default_factory=set)  # None where no path leads
    used: set[Local] = field(default_factory=set)
    has_changed: bool = False
    lines: list[str] = field(default_factory=list)
    keepers: list[str] = field(default_factory=list)
    line: int = 0
    loop_depth: int = 0
    slow_lines: set[int] = field(default_factory=set)
    can_raise: bool = False
    temporaries: int = 0

    def value(self, node: ast.expr) -> Value:
        value = self.translate(self, node)
        if value.type == NOTHING:
            return Value(f"({value.text}, py::none())", OBJECT, Effect.ACTS)
        return value

    def meaning(self, node: ast.expr) -> Meaning:
        """What a global name stands for, unless a local one hides it."""
        first = node.value if isinstance(node, ast.Attribute) else node
        is_global = isinstance(first, ast.Name) and first.id not in self.scope
        return self.unit.names.meaning(self.module, node) if is_global else None

    def mistake(self, cause: str, node: ast.AST | None = None) -> BuildError:
        return BuildError(self.module.file, getattr(node, "lineno", self.line), cause)

    def temporary(self) -> str:
        self.temporaries += 1
        return f"t{self.temporaries}"

    def emit(self, text: str) -> None:
        self.lines.append(text)

    def hold(self, value: Value) -> Value:
        """Evaluate now, in a statement of its own."""
        if value.constant is not None:
            return value
        name = self.temporary()
        self.emit(f"auto {name} = {value.code};")
        return Value(name, value.type, Effect.NONE, value.sign, finish=value.finish)

    @contextmanager
    def nested(self) -> Iterator[list[str]]:
        """Collect statements that will stand inside an expression."""
        outer, self.lines = self.lines, []
        try:
            yield self.lines
        finally:
            self.lines = outer

    def combine(
        self,
        pattern: str | Callable[..., str],
        operands: Sequence[Value],
        kind: Type,
        effect: Effect = Effect.NONE,
        sign: Sign = Sign.STORED,
    ) -> Value:
        """Put operands into C++, so that they are evaluated from left to right."""
        fill = pattern.format if isinstance(pattern, str) else pattern
        effects = [operand.effect for operand in operands]
        needs_order = Effect.ACTS in effects and sum(map(bool, effects)) > 1
        with self.nested() as held:
            texts = [(self.hold(it) if needs_order and it.effect else it).text for it in operands]
        code = block([*held, f"{fill(*texts)};"]) if held else fill(*texts)
        return Value(code, kind, max([effect, *effects]), sign)

    def raising(
        self, pattern: str, operands: Sequence[Value], kind: Type, sign: Sign = Sign.STORED
    ) -> Value:
        self.can_raise = True
        return self.combine(pattern, operands, kind, Effect.ACTS, sign)

    def python(self, pattern: str, operands: Sequence[Value] = (), kind: Type = OBJECT) -> Value:
        """Work on Python objects."""
        self.slow_lines.add(self.line)
        return self.raising(pattern, operands, kind)

    def read(self, local: Local) -> Value:
        if local.type is None:
            raise TypeNotYetKnown
        self.used.add(local)
        value = Value(local.cpp, local.type, Effect(local.is_volatile), local.sign)
        if self.is_bound(local):
            return value
        self.has_changed |= not local.may_be_unbound
        local.may_be_unbound = True
        cause = (
            f"cannot access local variable '{local.name}' where it is not associated with a value"
        )
        test = f'RARELY(!has_{local.cpp}0) ? fail(Error::UNBOUND, "{cause}") : void()'
        return self.raising(f"({test}, {{}})", [value], local.type, local.sign)

    def is_bound(self, local: Local) -> bool:
        return self.bound is None or local in self.bound

    def widen(self, local: Local, value: Value) -> Type:
        """Make room in a variable's type for a value."""
        kind = join(local.type or value.type, value.type)
        sign = max(local.sign, value.sign) if kind.is_whole else Sign.SIGNED
        self.has_changed |= local in self.used and (kind, sign) != (local.type, local.sign)
        local.type, local.sign = kind, sign
        self.used.add(local)
        return kind


def block(statements: Sequence[str]) -> str:
    """Statements as an expression with the value of the last. g++ and clang both have this."""
    return f"({{ {' '.join(statements)} }})"


def slots(count: int) -> str:
    return ", ".join(["{}"] * count)


def verbatim(code: str) -> str:
    """C++ as a part of a pattern."""
    return code.replace("{", "{{").replace("}", "}}")
