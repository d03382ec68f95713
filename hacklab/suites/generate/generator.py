"""Finds the families of generated instances, and checks and follows recipes for them.

A family is one module in `families/` with a docstring, a `CATEGORY` and a function
`generate(rng, *, PARAMETER: int | float | bool, ...) -> Generated`. It takes all its chance
from `rng`, and gives a status only where the construction guarantees it. A family that
makes no CNF names its `FORMAT`, and returns what that format's reader would in place of a Formula.
"""

import hashlib
import importlib
import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from hacklab.common.errors import InputError, unknown_name
from hacklab.common.words import Answer
from hacklab.suites.generate.formula import MAX_SIZE, Formula
from hacklab.suites.generate.rng import Rng

Generated = tuple[Formula, Answer | None]

_HERE = Path(__file__).parent
_TOOLKIT = ("arithmetic", "circuit", "rng", "formula", "generator")
_BUILDS_ON = re.compile(
    r"^from hacklab\.suites\.generate\.(\w[\w.]*(?<!families)) import", re.MULTILINE
)
_EXPECTED = {int: "a whole number above 0", float: "a number above 0", bool: "true or false"}


@dataclass(frozen=True)
class Family:
    name: str
    category: str
    description: str
    parameters: Mapping[str, inspect.Parameter]
    generate: Callable[..., tuple[Any, Answer | None]]
    format: str

    def check(self, name: str, value: float) -> None:
        """Raise InputError unless `value` suits the parameter `name`."""
        if name not in self.parameters:
            raise unknown_name(f"parameter of {self.name}", name, self.parameters)
        kind = self.parameters[name].annotation
        if kind is bool:
            suits = isinstance(value, bool)
        else:
            suits = type(value) in (int, kind) and 0 < value <= MAX_SIZE
        if not suits:
            remedy = "" if kind is bool else f"The most is {MAX_SIZE:,}."
            raise InputError(f"{name} must be {_EXPECTED[kind]}, not {value!r}.", remedy)


@dataclass(frozen=True)
class Recipe:
    """All that decides a generated instance."""

    family: str
    seed: int
    parameters: tuple[tuple[str, float], ...]

    @property
    def file_name(self) -> str:
        sizes = [name if value is True else f"{name}{value}" for name, value in self.parameters]
        stem = "-".join([self.family, *sizes, f"seed{self.seed}"]).lower()
        return f"{stem}.{family_named(self.family).format}"

    def follow(self) -> tuple[Any, Answer | None]:
        rng = Rng.seeded(self.family, self.seed)
        return family_named(self.family).generate(rng, **dict(self.parameters))


def recipe_for(name: str, seed: int, parameters: Mapping[str, float]) -> Recipe:
    family = family_named(name)
    for key, value in parameters.items():
        family.check(key, value)
    for key, parameter in family.parameters.items():
        if parameter.default is parameter.empty and key not in parameters:
            raise InputError(f"{name} needs the parameter {key!r}.", f"Add `{key}: NUMBER`.")
    given = tuple((key, parameters[key]) for key in family.parameters if key in parameters)
    return Recipe(name, seed, given)


def require(condition: bool, rule: str) -> None:
    """For generators, to refuse parameters that make no sense together."""
    if not condition:
        raise InputError("the generator's parameters are out of range.", f"The rule: {rule}.")


def family_names() -> list[str]:
    return sorted(path.stem for path in (_HERE / "families").glob("[a-z]*.py"))


@cache
def family_named(name: str) -> Family:
    if name not in family_names():
        raise unknown_name("generator", name, family_names())
    module = importlib.import_module(f"hacklab.suites.generate.families.{name}")
    _rng, *parameters = inspect.signature(module.generate).parameters.values()
    description = (module.__doc__ or "").partition("\n")[0]
    by_name = {parameter.name: parameter for parameter in parameters}
    file_format = getattr(module, "FORMAT", "cnf")
    return Family(name, module.CATEGORY, description, by_name, module.generate, file_format)


@cache
def code_id(family: str) -> str:
    """A hash of the code behind a family, so that an edited generator is run again."""
    sources = [(_HERE / f"{name}.py").read_bytes() for name in _TOOLKIT]
    sources.append((_HERE / "families" / f"{family}.py").read_bytes())
    for name in _BUILDS_ON.findall(sources[-1].decode()):
        sources.append((_HERE / f"{name.replace('.', '/')}.py").read_bytes())
    return hashlib.sha256(b"".join(sources)).hexdigest()
