"""The types that compile to C++, as the interpreter sees them.

The headers beside this file are their compiled twins. No solver logic lives here.
"""

from array import array
from collections.abc import Callable, Iterable
from typing import Annotated, Any, Generic, TypeVar, get_args, get_origin

# Compiled, `int` has 64 bits and these have what their names say.
i8 = int
i32 = int
u31 = int  # leaves one bit of its word for a `bool`
Var = int
Lit = int
Ref = int  # where a clause lies in its arena
f32 = Annotated[float, "single"]  # rounded to single precision when stored in a field
ByteView = bytes

CHECKED = False  # true in the checked build alone

T = TypeVar("T")
Span = list  # items that can be read and overwritten, but not added or removed
Lits = Span[Lit]


class Vec(list[T]):
    """A growing array. Of a list's methods it has `append`, `extend`, `pop` and `clear`."""

    def __init__(self, blank: Callable[[], T]) -> None:
        self._blank = blank

    def erase(self, start: int, end: int) -> None:
        del self[start:end]

    def resize(self, size: int) -> None:
        """Cut the end off, or fill up with zeros."""
        del self[size:]
        self.extend(self._blank() for _ in range(size - len(self)))

    def release(self) -> None:
        """Clear, and give the memory back."""
        self.clear()

    def prefetch(self) -> None:
        """Ask the cache for the first items, ahead of their use."""


class PerVar(Vec[T]):
    """A table with one item for each variable; it grows with them by itself."""


class PerLit(Vec[T]):
    """A table with one item for each literal; it grows with them by itself."""


def each(value: object) -> Any:
    """What the items of a table start as, if not zero: `ages: PerVar[int] = each(-1)`."""
    return value


def _annotations(cls: type) -> dict[str, Any]:
    return getattr(cls, "__annotations__", {})


class _Single(float):
    """Stands for an `f32` field's default in its class, and rounds what is stored there."""

    name: str

    def __new__(cls, name: str, default: float) -> "_Single":
        field = super().__new__(cls, default)
        field.name = name
        return field

    def __set__(self, owner: object, value: float) -> None:
        vars(owner)[self.name] = array("f", [value])[0]


class Struct:
    """Named fields, each of which starts as zero, empty or its default."""

    _fields = ()  # type: tuple[tuple[str, Any, Any], ...]

    def __init_subclass__(cls) -> None:
        for name, kind in _annotations(cls).items():
            if kind is f32:
                setattr(cls, name, _Single(name, getattr(cls, name, 0.0)))
        kinds = [pair for owner in reversed(cls.__mro__) for pair in _annotations(owner).items()]
        cls._fields = tuple((name, kind, getattr(cls, name, None)) for name, kind in kinds)

    def __init__(self) -> None:
        for name, kind, default in self._fields:
            setattr(self, name, _blank(kind, default))


class Root(Struct):
    """The struct that Python code holds. It alone may also have fields of any Python type."""


def _blank(kind: Any, default: Any = None) -> Any:
    origin = float if kind is f32 else get_origin(kind) or kind
    if not isinstance(origin, type):
        return default
    if issubclass(origin, Vec):
        return origin(lambda: _blank(get_args(kind)[0], default))
    if origin is Arena:
        return Arena(get_args(kind)[0])
    if origin in (int, float, bool):
        return origin(default or 0)
    if issubclass(origin, tuple) and hasattr(origin, "_fields"):
        return origin(*map(_blank, _annotations(origin).values()))
    if default is None and issubclass(origin, (Struct, Output, list, dict, set)):
        return origin()
    return default


def grow_tables(owner: Struct, variables: int) -> None:
    """Make room in every `PerVar` and `PerLit` field."""
    for field in vars(owner).values():
        if isinstance(field, PerVar):
            field.resize(variables)
        elif isinstance(field, PerLit):
            field.resize(2 * variables)
        elif isinstance(field, Struct):
            grow_tables(field, variables)


def option(default: T, help: str, **bounds: float) -> T:
    """A row of the option table. Bounds: `low` and `high` are allowed, `above` and `below` not."""
    return default


def peek(items: Span[T], i: int) -> T:
    """An item to prefetch by. Up to two places past the end it is any item at all, not an error."""
    return items[min(i, len(items) - 1)]


def usually(condition: bool) -> bool:
    """Tells the compiler which way to favour."""
    return condition


def byte_view(text: bytes) -> ByteView:
    return text


def let_python_run() -> None:
    """Give signal handlers and other threads their turn."""


class Stored(Struct):
    """What an arena holds: the fields of a subclass, followed by literals."""

    lits: Lits
    removed: bool


S = TypeVar("S", bound=Stored)


class Arena(Generic[S]):
    """Clauses packed side by side. `add` may move them all: fetch `arena[ref]` again after it."""

    def __init__(self, kind: type[S]) -> None:
        self._kind = kind
        self._items: dict[Ref, S] = {}
        self._moves: dict[Ref, Ref] = {}
        self._last = self._wasted = 0

    def __getitem__(self, ref: Ref) -> S:
        try:
            return self._items[ref]
        except KeyError:
            raise IndexError(f"{ref} is not the reference of a clause") from None

    def add(self, lits: Iterable[Lit]) -> Ref:
        item = self._kind()
        item.lits = list(lits)
        return self._place(item)

    def _place(self, item: S) -> Ref:
        self._last += 1
        self._items[self._last] = item
        return self._last

    def shrink(self, ref: Ref, size: int) -> None:
        del self[ref].lits[size:]

    def remove(self, ref: Ref) -> None:
        self[ref].removed = True
        self._wasted += 1

    def waste(self) -> float:
        """The share of the arena that removed clauses take."""
        return self._wasted / max(len(self._items), 1)

    def start_moving(self) -> None:
        """Open a fresh arena, which `move` fills and `finish_moving` puts in this one's place."""

    def move(self, ref: Ref) -> Ref:
        """The clause's reference in the fresh arena; the first call copies it there."""
        if ref not in self._moves:
            self._moves[ref] = self._place(self[ref])
        return self._moves[ref]

    def finish_moving(self) -> None:
        self._items = {ref: self._items[ref] for ref in self._moves.values()}
        self._moves.clear()
        self._wasted = 0

    def prefetch(self, ref: Ref) -> None:
        """Ask the cache for a clause, ahead of its use."""


class Output:
    """Bytes on their way to a file."""

    def __init__(self) -> None:
        self._bytes = bytearray()

    def __len__(self) -> int:
        return len(self._bytes)

    def put(self, byte: int) -> None:
        self._bytes.append(byte)

    def put_decimal(self, number: int) -> None:
        self._bytes += b"%d" % number

    def put_varints(self, numbers: Span[int], offset: int) -> None:
        """Each number plus `offset`, in groups of seven bits with the lowest first."""
        for number in numbers:
            number += offset
            while number > 127:
                self._bytes.append(number & 127 | 128)
                number >>= 7
            self._bytes.append(number)

    def take_from(self, other: "Output") -> None:
        self._bytes += other.take()

    def take(self) -> bytes:
        taken = bytes(self._bytes)
        self._bytes.clear()
        return taken
