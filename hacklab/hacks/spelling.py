"""How a solver is spelt: `lbd`, `lbd@3+ema:rfirst=50,luby=false`, `handins/ada.patch`."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from hacklab.common.errors import InputError

BASE = "base"


@dataclass(frozen=True)
class Spelling:
    parts: tuple[str, ...]
    options: dict[str, str]


def parse_spelling(text: str, is_name: Callable[[str], bool]) -> Spelling:
    """Split a spelling. What `is_name` knows stays whole, even with a + or a : in it."""
    colons = [index for index, character in enumerate(f"{text}:") if character == ":"]
    end = next((index for index in reversed(colons) if is_name(text[:index])), colons[0])
    head = text[:end]
    parts = [head] if is_name(head) else [part.strip() for part in head.split("+")]
    if not all(parts):
        raise InputError(f"{text!r} names no solver.", "Write one like lbd, or lbd+ema:rfirst=50.")
    options = {}
    for setting in filter(None, re.split("[:,]", text[end:])):
        name, equals, value = setting.partition("=")
        if not (name.strip() and equals and value.strip()):
            raise InputError(
                f"{setting!r} in {text!r} is not NAME=VALUE.",
                "Write options like base:rfirst=50,luby=false.",
            )
        options[name.strip().lstrip("-")] = value.strip()
    return Spelling(tuple(dict.fromkeys(parts)), options)


def with_options(spelling: str, options: Mapping[str, str]) -> str:
    settings = ",".join(f"{name}={value}" for name, value in options.items())
    joint = "," if "=" in spelling.partition(":")[2] else ":"
    return f"{spelling}{joint}{settings}" if settings else spelling


def split_revision(part: str) -> tuple[str, int | None]:
    numbered = re.fullmatch(r"([^/]+)@([0-9]{1,9})", part)
    return (numbered[1], int(numbered[2])) if numbered else (part, None)


def is_file(text: str) -> bool:
    # Unlike pathlib's, this test takes any text, however long or odd.
    return os.path.isfile(text)  # noqa: PTH113


def check_name(name: str, kind: str, reserved: tuple[str, ...]) -> None:
    """Refuse a name that could not be told from the rest of a spelling."""
    if not re.fullmatch(r"\w[\w.-]{0,59}", name) or name.endswith((".patch", ".diff")):
        raise InputError(
            f"{name!r} cannot be the name of {kind}.",
            "Use up to 60 letters, digits, - and _, as in my-restarts.",
        )
    if name.lower() in reserved:
        raise InputError(f"{name!r} is the name of another solver.", f"Try my-{name}.")
