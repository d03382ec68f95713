"""Strict JSON, written and read quickly: what is not a finite number becomes null."""

import gc
import json
from collections.abc import Iterator
from contextlib import contextmanager

import msgspec

from hacklab.common.long_integers import allow_long_integers

MANY_OBJECTS = 50_000

allow_long_integers()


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
            if gc.get_count()[0] > MANY_OBJECTS and not gc.get_freeze_count():
                gc.freeze()  # There and back makes them old, without the walks on the way.
                gc.unfreeze()
            gc.enable()
