"""The types that compile to C++, as the interpreter sees them.

The headers beside this file are their compiled twins. No solver logic lives here.
"""

from array import array
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Generic, TypeVar, get_args, get_origin

from ..build.declared import CONVERSIONS, as_float
from ..build.runtime import blank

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
ITEM = "an item of this array"

T = TypeVar("T")
Span = list  # items that can be read and overwritten, but not added or removed
Lits = Span[Lit]


class _Items(list[T]):
    """A list that converts what is stored in it to the declared type, as compiled code does."""

    __slots__ = ("_kind",)
    _kind: Any

    def __setitem__(self, index: Any, item: Any) -> None:
        if type(item) is not self._kind:
            item = map(self._fitted, item) if type(index) is slice else self._fitted(item)
        list.__setitem__(self, index, item)

    def _fitted(self, item: Any) -> Any:
        return item if type(item) is self._kind else _converted(item, self._kind, ITEM)


class Vec(_Items[T]):
    """A growing array. It has a list's methods; `append`, `extend`, `pop` and `clear` are fast."""

    __slots__ = ("_start",)

    def __init__(self, kind: Any, start: Any = None) -> None:
        self._kind, self._start = kind, start

    def append(self, item: T) -> None:
        list.append(self, item if type(item) is self._kind else self._fitted(item))

    def extend(self, items: Iterable[T]) -> None:
        list.extend(self, [self._fitted(item) for item in items])

    def insert(self, index: Any, item: T) -> None:
        list.insert(self, index, self._fitted(item))

    def __iadd__(self, items: Iterable[T]) -> "Vec[T]":  # type: ignore[override, misc]
        self.extend(items)
        return self

    def erase(self, start: int, end: int) -> None:
        del self[start:end]

    def resize(self, size: int) -> None:
        """Cut the end off, or fill up with zeros."""
        self._fill_to(size, None)

    def _fill_to(self, size: int, start: Any) -> None:
        del self[size:]
        if size > len(self):
            list.extend(self, [_blank(self._kind, start) for _ in range(size - len(self))])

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


def _converted(value: Any, kind: Any, what: str) -> Any:
    if kind is f32:
        return array("f", [as_float(value, what)])[0]
    if kind in CONVERSIONS:
        return CONVERSIONS[kind](value, what)
    if not _is_record(kind):
        raise TypeError(f"{what} cannot be replaced; change its items.")
    if not isinstance(value, tuple) or len(value) != len(kind._fields):
        raise TypeError(f"{what} is declared `{kind.__name__}`, but gets {value!r}.")
    return kind(*value)


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, tuple) and hasattr(kind, "_fields")


def _is_compiled(kind: Any) -> bool:
    origin = get_origin(kind) or kind
    is_container = isinstance(origin, type) and issubclass(origin, Vec | Struct | Arena | Output)
    return is_container or kind is f32 or kind in (int, float, bool)


class Struct:
    """Named fields, each of which starts as zero, empty or its default."""

    _kinds = {}  # type: dict[str, Any]  # noqa: RUF012

    def __init_subclass__(cls) -> None:
        cls._kinds = {
            name: kind
            for owner in reversed(cls.__mro__)
            for name, kind in _annotations(owner).items()
        }

    def __init__(self) -> None:
        for name, kind in self._kinds.items():
            object.__setattr__(self, name, _blank(kind, getattr(self, name, None)))

    if not TYPE_CHECKING:  # a type checker would then allow any field

        def __setattr__(self, name, value):
            kind = self._kinds.get(name)
            if type(value) is not kind:
                owner = type(self).__name__
                if kind is None:
                    raise AttributeError(f"{owner} has no field {name}; declare it there.")
                if _is_compiled(kind) and value is not getattr(self, name):
                    value = _converted(value, kind, f"{owner}.{name}")
            object.__setattr__(self, name, value)


class Root(Struct):
    """The struct that Python code holds. It alone may also have fields of any Python type."""


def _blank(kind: Any, default: Any = None) -> Any:
    if kind is f32 or kind in (int, float, bool):
        return _converted(default or 0, kind, "this field")
    origin = get_origin(kind) or kind
    if not isinstance(origin, type):
        return default
    if issubclass(origin, Vec):
        return origin(get_args(kind)[0], default)
    if origin is Arena:
        return Arena(get_args(kind)[0])
    if _is_record(origin) and all(it in CONVERSIONS for it in _annotations(origin).values()):
        return origin(*map(_blank, _annotations(origin).values()))
    if default is None:
        return origin() if issubclass(origin, Struct | Output) else blank(origin)
    return default


def grow_tables(owner: Struct, variables: int) -> None:
    """Make room in every `PerVar` and `PerLit` field."""
    for field in vars(owner).values():
        if isinstance(field, PerVar):
            field._fill_to(variables, field._start)
        elif isinstance(field, PerLit):
            field._fill_to(2 * variables, field._start)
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
    return bool(condition)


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
        stored: _Items[Lit] = _Items()
        item.lits = stored
        stored._kind = int
        stored += map(stored._fitted, lits)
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
