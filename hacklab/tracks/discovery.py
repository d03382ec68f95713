"""Finds tracks and rule sets by their files, so that a new one needs no entry in any list."""

import importlib
import pkgutil
from functools import cache
from typing import Any


@cache
def defined_in(package: str, attribute: str) -> dict[str, Any]:
    """Each module's `attribute`, by its `name`, for the modules of `package` that have one."""
    found = {}
    for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
        if value := getattr(importlib.import_module(f"{package}.{module.name}"), attribute, None):
            found[value.name] = value
    return found
