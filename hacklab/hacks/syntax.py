"""Reads a hack's Python source without running it."""

import ast
import warnings
from contextlib import suppress


def parsed(source: bytes) -> ast.Module:
    """Empty if it is not Python: the build says what is wrong with such a file."""
    with (
        suppress(SyntaxError, ValueError, RecursionError, MemoryError),
        warnings.catch_warnings(action="ignore"),
    ):
        return ast.parse(source)
    return ast.Module([], [])
