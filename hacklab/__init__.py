"""A workbench for hacks to a SAT solver."""

__version__ = "0.1.0"
