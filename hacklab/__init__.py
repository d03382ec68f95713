"""A workbench for hacks to a SAT solver. `hacklab.Lab` is the way in."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hacklab.lab.lab import Lab

__all__ = ["Lab"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    """Import `Lab` on first use, so that `hacklab --help` does not pay for it."""
    if name == "Lab":
        from hacklab.lab.lab import Lab

        return Lab
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
