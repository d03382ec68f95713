"""A small unit of its own, which tests load both compiled and interpreted."""

import importlib
import importlib.util
import shutil
import sys
import traceback
import uuid

from base_solver.build.compiling import build
from base_solver.loading import _import_extension
from tests.base_solver.formulas import ROOT

BOX = """\
from typing import NamedTuple

from ..native import Arena, Lit, PerVar, Root, Stored, Vec, each, f32, grow_tables, i8, i32, u31


class Pair(NamedTuple):
    first: u31
    flag: bool
    second: Lit


class Scored(NamedTuple):
    score: float
    item: int


class Row(Stored):
    used: bool
    weight: f32
    glue: i32


class Box(Root):
    wide: int = 7
    narrow: i32 = 50_000
    tiny: i8 = -3
    real: float = 0.25
    single: f32 = 0.1
    flag: bool
    items: Vec[i32]
    reals: Vec[float]
    table: PerVar[int] = each(-1)
    lists: PerVar[Vec[i32]]
    pairs: Vec[Pair]
    scored: Vec[Scored]
    arena: Arena[Row]
    seen: dict[int, int]
    history: list[int]


def new_box() -> Box:
    s = Box()
    grow_tables(s, 4)
    for number in (3, -1, 4, 1, -5):
        s.items.append(number)
        s.reals.append(number / 4)
        s.pairs.append(Pair(abs(number), number > 0, number))
    return s


def contents(s: Box) -> str:
    numbers = s.wide, s.narrow, s.tiny, s.real, s.single, s.flag
    return repr((numbers, s.items, s.reals, s.table, s.lists, s.pairs, s.scored, s.seen, s.history))
"""


def write_unit(folder, modules):
    """The folder of a package that holds the unit `trial`, the builder and `native`."""
    source = folder / f"tree_{uuid.uuid4().hex}"
    for part in ("native", "build"):
        shutil.copytree(ROOT / "base_solver" / part, source / part)
    (source / "__init__.py").write_text("")
    (source / "trial").mkdir()
    for name, text in {"__init__": "", "box": BOX, **modules}.items():
        (source / "trial" / f"{name}.py").write_text(text)
    return source


def compiled(source, checked):
    extension = build(source, source / "built", "trial", checked)
    return _import_extension(extension.stem, str(extension))


def interpreted(source):
    spec = importlib.util.spec_from_file_location(source.name, source / "__init__.py")
    sys.modules[source.name] = importlib.util.module_from_spec(spec)
    return importlib.import_module(f"{source.name}.build.interpreted").import_unit("trial")


def outcome(api, name, *arguments):
    """What a function returns or raises, with what it has made of its box."""
    box = api.fresh_box()
    try:
        result = repr(getattr(api, name)(box, *arguments))
    except Exception as error:
        return Failure(error, api.box_contents(box))
    return result, api.box_contents(box)


class Failure:
    def __init__(self, error, contents):
        frames = traceback.extract_tb(error.__traceback__)
        self.lines = [frame.lineno for frame in frames if frame.filename.endswith("trial/api.py")]
        self.kind, self.message, self.contents = type(error), str(error), contents

    def __eq__(self, other):
        return isinstance(other, Failure) and (self.kind, self.contents) == (
            other.kind,
            other.contents,
        )

    def __repr__(self):
        return f"{self.kind.__name__}({self.message!r}) at {self.lines} with {self.contents}"


DOOR = """\
from .box import Box, Pair, Row, Scored, contents, new_box


def fresh_box() -> Box:
    return new_box()


def box_contents(s: Box) -> str:
    return contents(s)

"""
