"""The annotated classes of a unit, and the C type that each annotation stands for."""

import ast
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from .sources import Module

# Each number type: what code computes with, and what a struct or an array stores.
NUMBERS = {
    "int": ("i64", "i64"),
    "float": ("double", "double"),
    "bool": ("bint", "Flag"),
    "i8": ("i32", "Tiny"),
    "i32": ("i32", "i32"),
    "u31": ("i32", "i32"),
    "Var": ("Var", "Var"),
    "Lit": ("Lit", "Lit"),
    "Ref": ("Ref", "Ref"),
    "f32": ("double", "Single"),
}
SPANS = {"Lits": "Span[Lit]", "ByteView": "Span[u8]"}
ARRAYS = ("Vec", "PerVar", "PerLit")


class Kind(Enum):
    RECORD = auto()  # a NamedTuple: copied, and never changed
    STRUCT = auto()  # lies inside another struct, and is handled by pointer
    STORED = auto()  # lies in an arena, and is handled by pointer
    ROOT = auto()  # a Python object


KINDS = {"NamedTuple": Kind.RECORD, "Struct": Kind.STRUCT, "Stored": Kind.STORED, "Root": Kind.ROOT}


@dataclass
class Field:
    name: str
    annotation: ast.expr
    default: ast.expr | None
    module: Module
    inherited: bool = False  # options and counters are; Python code can read and set them

    @property
    def head(self) -> str:
        return head(self.annotation)


@dataclass
class Shape:
    name: str
    kind: Kind
    fields: dict[str, Field] = field(default_factory=dict)
    is_parent: bool = False  # then only its fields live on, in its subclass


def head(annotation: ast.expr) -> str:
    """`Vec` of `Vec[Lit]`."""
    if isinstance(annotation, ast.Subscript):
        return head(annotation.value)
    return ast.unparse(annotation)


class Layout:
    def __init__(self, modules: list[Module]) -> None:
        self.shapes: dict[str, Shape] = {}
        for module in modules:
            for node in module.tree.body:
                if isinstance(node, ast.ClassDef):
                    self._add(node, module)

    def _add(self, node: ast.ClassDef, module: Module) -> None:
        bases = [ast.unparse(base) for base in node.bases]
        parents = [self.shapes[base] for base in bases if base in self.shapes]
        kinds = [KINDS[base] for base in bases if base in KINDS] + [p.kind for p in parents]
        if not kinds:
            return
        shape = Shape(node.name, kinds[0])
        for parent in parents:
            parent.is_parent = True
        fields = [replace(old, inherited=True) for p in parents for old in p.fields.values()]
        for line in node.body:
            if isinstance(line, ast.AnnAssign) and isinstance(line.target, ast.Name):
                fields.append(Field(line.target.id, line.annotation, line.value, module))
            elif not isinstance(line, ast.Expr | ast.Pass):
                raise module.error(line, f"{node.name} holds only fields, each `name: type`.")
        for new in fields:
            if new.name in shape.fields:
                raise new.module.error(new.annotation, f"{node.name} already has a {new.name}.")
            self._check(shape, new)
            shape.fields[new.name] = new
        self.shapes[node.name] = shape

    def _check(self, shape: Shape, new: Field) -> None:
        if shape.kind in (Kind.RECORD, Kind.STORED) and new.head not in NUMBERS:
            cause = f"a field of {shape.name} must be a number: {', '.join(NUMBERS)}."
        elif new.head in (*ARRAYS, "Arena") and not self.stored_type(new.annotation):
            cause = f"{new.head} holds numbers or NamedTuples, as in {new.head}[int]."
        elif shape.kind is Kind.STRUCT and not self.stored_type(new.annotation):
            cause = f"{shape.name} cannot hold Python objects; put this field in the state."
        elif shape.kind is Kind.RECORD and new.head == "f32":
            cause = f"interpreted, a {shape.name} would not round an f32; use float."
        elif shape.kind is Kind.RECORD and new.default:
            cause = f"the fields of {shape.name} cannot have defaults."
        elif new.default and _is_shared(new.default) and new.head not in (*NUMBERS, *ARRAYS):
            cause = "interpreted, all solvers would share this default; leave it out."
        else:
            return
        raise new.module.error(new.annotation, cause)

    def kind(self, name: str) -> Kind | None:
        return self.shapes[name].kind if name in self.shapes else None

    def is_owned(self, annotation: ast.expr) -> bool:
        """Whether a field of this type holds contents that code reaches through `.ref()`."""
        name = head(annotation)
        return name in (*ARRAYS, "Arena", "Output") or self.kind(name) is Kind.STRUCT

    def stored_type(self, annotation: ast.expr) -> str | None:
        """The Cython type of a field; None for a Python object."""
        name = head(annotation)
        if isinstance(annotation, ast.Subscript):
            if name == "Arena" and self.kind(head(annotation.slice)) is Kind.STORED:
                return f"Arena[{head(annotation.slice)}]"
            return self._array(annotation, "Store", "ListStore") if name in ARRAYS else None
        if name == "Output" or self.kind(name) is Kind.STRUCT:
            return name
        return self._item(annotation)

    def working_type(self, annotation: ast.expr) -> str | None:
        """The Cython type of an argument, a result or a local; None for a Python object."""
        name = head(annotation)
        if name in NUMBERS:
            return NUMBERS[name][0]
        if name in SPANS:
            return SPANS[name]
        if isinstance(annotation, ast.Subscript) and name in (*ARRAYS, "Span"):
            return self._array(annotation, "Span" if name == "Span" else "Vec", "Lists")
        if name == "Output" or self.kind(name) in (Kind.STRUCT, Kind.STORED):
            return f"cython.pointer[{name}]"
        return name if name in self.shapes else None

    def _array(self, annotation: ast.Subscript, flat: str, nested: str) -> str | None:
        inner = annotation.slice
        if isinstance(inner, ast.Subscript) and head(inner) == "Vec":
            flat, inner = nested, inner.slice
        item = self._item(inner)
        return item and f"{flat}[{item}]"

    def _item(self, annotation: ast.expr) -> str | None:
        name = ast.unparse(annotation)
        if name in NUMBERS:
            return NUMBERS[name][1]
        return name if self.kind(name) is Kind.RECORD else None


def _is_shared(default: ast.expr) -> bool:
    return isinstance(default, ast.List | ast.Dict | ast.Set | ast.Call)
