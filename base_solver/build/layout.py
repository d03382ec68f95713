"""The structs and records of a unit, and the type that each annotation stands for."""

import ast
from dataclasses import dataclass, field

from . import datatypes as types
from .constants import Library
from .datatypes import OBJECT, Kind, Type
from .names import Definition, Names
from .signatures import declared_number, record_fields
from .sources import Module

BASES = {"native.Struct": Kind.STRUCT, "native.Stored": Kind.STORED, "native.Root": Kind.ROOT}
PER_VARIABLE = {"native.Vec": 0, "native.PerVar": 1, "native.PerLit": 2}
WRAPPERS = ("native.option", "native.each")  # of a default
PLAIN = {"Output": types.OUTPUT, "Lits": types.LITS, "ByteView": types.span_of(types.BYTE)}


@dataclass
class Field:
    name: str
    type: Type
    node: ast.AnnAssign
    module: Module
    default: ast.expr | None = None
    start: float = 0  # of a number, or of each item of a table


@dataclass
class Shape:
    definition: Definition
    type: Type
    fields: dict[str, Field] = field(default_factory=dict)
    is_parent: bool = False  # then only its fields live on, in its subclass


class Layout:
    def __init__(self, modules: dict[str, Module], names: Names) -> None:
        self.names = names
        self.shapes: dict[str, Shape] = {}
        for module in modules.values():
            for node in module.tree.body:
                if isinstance(node, ast.ClassDef):
                    self._add(Definition(module, node), node)

    def shape(self, meaning: object) -> Shape | None:
        return self.shapes.get(meaning.key) if isinstance(meaning, Definition) else None

    def variable_type(self, module: Module, annotation: ast.expr | None) -> Type:
        """The type of an argument, a result or a local variable with this annotation."""
        if number := declared_number(annotation, self.names.foreign[module]):
            return types.number_type(frozenset([number]))
        found = self._type(module, annotation) if annotation else OBJECT
        return OBJECT if found.numbers else found

    def _type(self, module: Module, annotation: ast.expr) -> Type:
        if isinstance(annotation, ast.Subscript):
            return self._container(module, annotation)
        meaning = self.names.meaning(module, annotation)
        if shape := self.shape(meaning):
            return OBJECT if shape.is_parent else shape.type
        library, _, name = self._library(module, annotation).partition(".")
        known = types.STORED_NUMBERS | PLAIN
        return known.get(name, OBJECT) if library in ("builtins", "native") else OBJECT

    def _library(self, module: Module, node: ast.expr) -> str:
        meaning = self.names.meaning(module, node)
        return meaning.name if isinstance(meaning, Library) else ""

    def _container(self, module: Module, annotation: ast.Subscript) -> Type:
        outer, item = self._library(module, annotation.value), self._type(module, annotation.slice)
        item = types.I32 if item == types.U31 else item
        inner = item.item if item.kind is Kind.VEC and not item.per_variable else item
        if outer == "native.Arena" and item.kind is Kind.STORED:
            return Type(Kind.ARENA, f"Arena[{item.name}]", f"Arena<{item.stored}>", item)
        if not inner or inner.kind not in (Kind.NUMBER, Kind.RECORD):
            return OBJECT
        if outer in PER_VARIABLE:
            return types.vec_of(item, PER_VARIABLE[outer])
        return types.span_of(item) if outer == "native.Span" else OBJECT

    def _add(self, definition: Definition, node: ast.ClassDef) -> None:
        module = definition.module
        parents = [
            it for base in node.bases if (it := self.shape(self.names.meaning(module, base)))
        ]
        kinds = [BASES.get(self._library(module, base)) for base in node.bases]
        kinds += [parent.type.kind for parent in parents if parent.type.kind is not Kind.RECORD]
        kinds += [Kind.RECORD] if record_fields(node, self.names.foreign[module]) else []
        if not (kind := next(filter(None, kinds), None)):
            return
        shape = Shape(definition, Type(kind, node.name, definition.cpp, shape=definition.key))
        fields = [old for parent in parents for old in parent.fields.values()]
        for parent in parents:
            parent.is_parent = True
        for line in node.body:
            if isinstance(line, ast.AnnAssign) and isinstance(line.target, ast.Name):
                fields.append(self._field(shape, module, line.target.id, line))
            elif not isinstance(line, ast.Expr | ast.Pass):
                raise module.error(line, f"{node.name} holds only fields, each `name: type`.")
        for new in fields:
            if new.name in shape.fields or (
                kind is Kind.STORED and new.name in ("lits", "removed")
            ):
                raise new.module.error(new.node, f"{node.name} already has a field {new.name}.")
            shape.fields[new.name] = new
        self.shapes[definition.key] = shape

    def _field(self, shape: Shape, module: Module, name: str, node: ast.AnnAssign) -> Field:
        new = Field(name, self._type(module, node.annotation), node, module, node.value)
        match node.value:
            case ast.Call(function, [value, *_]) if self._library(module, function) in WRAPPERS:
                new.default = value
        if cause := self._objection(shape, new):
            raise module.error(node, cause)
        if new.default and new.type != OBJECT:
            new.start = self._start(new, new.default)
        return new

    def _objection(self, shape: Shape, new: Field) -> str:
        owner, kind, spelt = shape.type.name, shape.type.kind, new.node.annotation
        outer = self._library(new.module, getattr(spelt, "value", spelt))
        if kind is Kind.STORED and not new.type.numbers:
            return f"a field of {owner} must be a number: {', '.join(types.STORED_NUMBERS)}."
        if kind is Kind.STORED and new.default and self._start(new, new.default):
            return "a clause's fields start as zero; set this one where the clause is made."
        if new.type == OBJECT and outer in (*PER_VARIABLE, "native.Arena"):
            array = outer.removeprefix("native.")
            return (
                f"{array} holds numbers, as in {array}[int], or NamedTuples that have nothing but "
                "fields of int, float or bool. For other items, declare a list or a dict."
            )
        if new.type.kind in (Kind.SPAN, Kind.STORED, Kind.ROOT):
            return f"a field cannot hold a {new.type.name}; use a Vec, or a clause's Ref."
        if kind is Kind.STRUCT and new.type == OBJECT:
            return f"{owner} cannot hold Python objects; put this field in the state."
        if new.type == OBJECT and isinstance(new.default, ast.List | ast.Dict | ast.Set | ast.Call):
            return (
                "interpreted, all solvers would share this default. Leave it out: a list, dict or "
                "set starts empty, and any other object can be set in new_state of api.py."
            )
        return ""

    def _start(self, new: Field, default: ast.expr) -> float:
        number = new.type.item if new.type.per_variable else new.type
        if not number or not number.numbers:
            raise new.module.error(
                new.node, f"{new.name} starts empty or as zeros; give it no default."
            )
        start = self.names.constant(new.module, default)
        if start is None:
            raise new.module.error(new.node, "the default must be a constant number.")
        if number.loaded != types.INT:
            return float(start)
        low, high = types.RANGES.get(number.name, (-(2**63), 2**63 - 1))
        if start % 1 or not low <= start <= high:
            cause = f"{new.name} holds whole numbers from {low} to {high}, so it cannot be {start}."
            raise new.module.error(new.node, f"{cause} Declare it `float`.")
        return int(start)
