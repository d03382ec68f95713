"""Reads the option and counter tables of core/ as data, without running them."""

from __future__ import annotations

import _ast as ast  # the `ast` module adds nothing needed here, and milliseconds to each start
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

HERE = os.path.dirname(__file__)
SWITCH_WORDS = {"true": True, "on": True, "yes": True, "1": True}
SWITCH_WORDS |= {"false": False, "off": False, "no": False, "0": False}
LARGEST = 2**63 - 1
_parsed: dict[bytes, list[Any]] = {}


class Option:
    """One row: its name as a flag spells it, its default, its help and its bounds."""

    def __init__(
        self,
        name: str,
        default: float | str,
        help: str,
        low: float | None = None,
        high: float | None = None,
        above: float | None = None,
        below: float | None = None,
    ) -> None:
        self.name, self.default, self.help = name, default, help
        self.low, self.high, self.above, self.below = low, high, above, below

    @property
    def field(self) -> str:
        return self.name.replace("-", "_")

    @property
    def allowed(self) -> str:
        """The values that it takes, in words."""
        kinds = {bool: "true or false", int: "a whole number", float: "a number", str: "a name"}
        bounds = {"from": self.low, "above": self.above, "up to": self.high, "below": self.below}
        limits = [f"{word} {bound}" for word, bound in bounds.items() if bound is not None]
        return " ".join([kinds[type(self.default)], *limits])

    def parse(self, text: str) -> Any:
        """The value that `text` spells; a ValueError says what is allowed instead."""
        kind = type(self.default)
        try:
            value: Any = SWITCH_WORDS[text.strip().lower()] if kind is bool else kind(text)
            if value != "" and (kind is str or self._is_within_bounds(value)):
                return value
        except (KeyError, ValueError):
            pass
        raise ValueError(f"{self.name} must be {self.allowed}, not {text!r}.")

    def _is_within_bounds(self, value: float) -> bool:
        return (
            abs(value) <= LARGEST
            and (self.low is None or value >= self.low)
            and (self.high is None or value <= self.high)
            and (self.above is None or value > self.above)
            and (self.below is None or value < self.below)
        )


def read_options(source: os.PathLike[str] | str = HERE) -> dict[str, Option]:
    """The options of the tree whose base_solver folder is `source`, by name."""
    options = {}
    for row in _rows(source, "options.py"):
        name = row.target.id.replace("_", "-")
        try:
            kind = {"bool": bool, "float": float, "f32": float}.get(row.annotation.id, int)
            default, help = (_literal(argument) for argument in row.value.args)
            bounds = {bound.arg: _literal(bound.value) for bound in row.value.keywords}
            options[name] = Option(name, kind(default), help, **bounds)
        except (AttributeError, TypeError, ValueError):
            raise ValueError(
                f"base_solver/core/options.py:{row.lineno}: write an option with plain values, "
                'as in `depth: int = option(3, "how deep to look", low=1)`.'
            ) from None
    return options


def read_counters(source: os.PathLike[str] | str = HERE) -> list[str]:
    return [row.target.id for row in _rows(source, "counters.py")]


def find_option(options: dict[str, Option], name: str) -> Option:
    if option := options.get(name.replace("_", "-")):
        return option
    from difflib import get_close_matches

    hint = "".join(f" Did you mean {close}?" for close in get_close_matches(name, options, n=1))
    raise ValueError(f"there is no option called {name!r}.{hint}")


def _rows(source: os.PathLike[str] | str, name: str) -> list[Any]:
    with open(os.path.join(source, "core", name), "rb") as file:
        text = file.read()
    if text not in _parsed:
        _parsed[text] = _parse_rows(text, name)
    return _parsed[text]


def _parse_rows(text: bytes, name: str) -> list[Any]:
    try:
        tree: Any = compile(text, name, "exec", ast.PyCF_ONLY_AST)
    except SyntaxError as error:
        raise ValueError(f"base_solver/core/{name}:{error.lineno}: {error.msg}") from None
    tables = [node for node in tree.body if isinstance(node, ast.ClassDef)]
    return [row for table in tables for row in table.body if isinstance(row, ast.AnnAssign)]


def _literal(node: Any) -> Any:
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return -_literal(node.operand)
    if isinstance(node, ast.Constant):
        return node.value
    raise ValueError
