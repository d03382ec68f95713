"""Typed access to a YAML mapping, with errors that name the file and the line."""

import math
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import yaml

from hacklab.common.errors import InputError, unknown_name

T = TypeVar("T")
D = TypeVar("D")

_SWITCHES = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def key_form(key: str) -> str:
    """`Time Limit`, `time-limit` and `time_limit` are one key."""
    return re.sub(r"[\s_-]+", "", key).casefold()


class Fields(dict[str, Any]):
    """A mapping with its keys as typed. Its methods find a key in any letter case and spacing.

    A getter returns `default` for a key that is missing or empty; `require` insists on keys.
    """

    def __init__(self, path: Path | str | None = None, line: int | None = None) -> None:
        super().__init__()
        self.path, self.line = path, line
        self.lines: dict[str, int] = {}
        self.nodes: dict[str, yaml.Node] = {}

    def put(self, key: str, value: object, node: yaml.Node, line: int) -> None:
        self[key], self.nodes[key], self.lines[key] = value, node, line

    def error(self, key: str, cause: str, remedy: str = "") -> InputError:
        """An error at the line of `key`."""
        return InputError(cause, remedy, self.path, self.lines.get(self._typed(key), self.line))

    def has(self, key: str) -> bool:
        return self.value(key) is not None

    def value(self, key: str) -> Any:
        """The value, of whatever type it is."""
        return self.get(self._typed(key))

    def require(self, *keys: str) -> None:
        for key in keys:
            if not self.has(key):
                raise self.error(key, f"{key!r} is missing.", f"Add a line `{key}: ...`.")

    def allow(self, *keys: str) -> None:
        """Refuse any other key, suggesting the nearest of these."""
        known = set(map(key_form, keys))
        for key in self:
            if key_form(key) not in known:
                unknown = unknown_name("key", key.lower(), keys)
                raise self.error(key, unknown.cause, unknown.remedy)

    def version(self, newest: int = 1) -> int:
        """The format's version: 1 if none is given. One newer than `newest` is refused."""
        version = self.integer("version", 1, minimum=1)
        if version > newest:
            cause = f"this is version {version} of the format, and hacklab reads up to {newest}."
            raise self.error("version", cause, "Upgrade hacklab.")
        return version

    def text(self, key: str, default: D) -> str | D:
        """The value as it was typed, even if it looks like a number or a switch."""
        return self._scalar(key, default, "text", str)

    def integer(self, key: str, default: D, minimum: float = -math.inf) -> int | D:
        return self._at_least(key, self._scalar(key, default, "a whole number", _whole), minimum)

    def number(self, key: str, default: D, minimum: float = -math.inf) -> float | D:
        return self._at_least(key, self._scalar(key, default, "a number", _finite), minimum)

    def flag(self, key: str, default: D) -> bool | D:
        return self._scalar(key, default, "true or false", lambda text: _SWITCHES[text.lower()])

    def choice(self, key: str, default: D, choices: Iterable[str]) -> str | D:
        """The one of `choices` that the value spells, in any letter case."""
        if (typed := self.text(key, None)) is None:
            return default
        by_form = {key_form(choice): choice for choice in choices}
        if key_form(typed) not in by_form:
            unknown = unknown_name(key, typed, map(str, by_form.values()))
            raise self.error(key, unknown.cause, unknown.remedy)
        return by_form[key_form(typed)]

    def texts(self, key: str) -> list[str]:
        """A list of texts. A single one may stand without the list."""
        entries = self.entries(key)
        if not all(isinstance(entry, str) for entry in entries):
            raise self.error(key, f"{key!r} must be a list of texts.", "Put quotes round each.")
        return [entry for entry in entries if isinstance(entry, str)]

    def section(self, key: str) -> "Fields":
        """A nested mapping; an empty one if it is missing."""
        value = self.value(key)
        if value is None:
            return Fields(self.path, self.line)
        if not isinstance(value, Fields):
            raise self.error(key, f"{key!r} must be a mapping.", "Indent `name: value` under it.")
        return value

    def entries(self, key: str) -> "list[str | Fields]":
        """A list of texts and mappings. A single one may stand without the list."""
        if not self.has(key):
            return []
        value, node = self.value(key), self.nodes[self._typed(key)]
        pairs = zip(value, node.value, strict=True) if isinstance(value, list) else [(value, node)]
        entries: list[str | Fields] = []
        for item, item_node in pairs:
            if isinstance(item, list):
                raise self.error(key, f"{key!r} holds a list within a list.", "Flatten it.")
            if item is not None:
                entries.append(item if isinstance(item, Fields) else item_node.value.strip())
        return entries

    def _typed(self, key: str) -> str:
        """`key` as the file spells it."""
        form = key_form(key)
        first, *others = [typed for typed in self.lines if key_form(typed) == form] or [key]
        if others:
            cause = f"{others[0]!r} is already set on line {self.lines[first]}."
            raise InputError(cause, "Keep one of the two.", self.path, self.lines[others[0]])
        return first

    def _scalar(self, key: str, default: D, kind: str, convert: Callable[[str], T]) -> T | D:
        if not self.has(key):
            return default
        node = self.nodes[self._typed(key)]
        if not isinstance(node, yaml.ScalarNode):
            remedy = "Give one value, in quotes if it holds brackets or `: `."
            raise self.error(key, f"{key!r} must be {kind}, not a list or mapping.", remedy)
        try:
            return convert(node.value.strip())
        except (ValueError, KeyError):
            cause = f"{key!r} must be {kind}, not {node.value[:40]!r}."
            raise self.error(key, cause, "Correct the value.") from None

    def _at_least(self, key: str, value: T, minimum: float) -> T:
        if self.has(key) and isinstance(value, int | float) and value < minimum:
            raise self.error(key, f"{key!r} must be at least {minimum:g}.", "Correct the value.")
        return value


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def _whole(text: str) -> int:
    return int(re.sub(r"(?<=\d)\.0$", "", text))
