"""A CDCL solver that makes the same search as MiniSat 2.2.0."""

from .library import Solver

__all__ = ["Solver"]
