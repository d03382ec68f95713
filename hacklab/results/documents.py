"""Strict JSON, written and read quickly: what is not a finite number becomes null."""

import gc
import json
from collections.abc import Iterator
from contextlib import contextmanager

import msgspec


def to_text(value: object) -> str:
    """`value` as JSON; it may hold dataclasses, enums and integers of any size."""
    try:
        return msgspec.json.encode(value).decode()
    except UnicodeEncodeError:  # A file name that is not UTF-8.
        loose = json.dumps(msgspec.to_builtins(value), ensure_ascii=False)
        return to_text(json.loads(storable(loose)))


def storable(text: str) -> str:
    return text.encode(errors="replace").decode()


@contextmanager
def in_bulk() -> Iterator[None]:
    """Pause the cycle collector, which would walk a growing heap of runs again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
