"""The two spellings of a DRAT proof step."""

from ..native import Lits, Output
from .literals import to_dimacs

ADD = ord("a")
DELETE = ord("d")
SPACE = ord(" ")
NEWLINE = ord("\n")


def write_step(output: Output, kind: int, lits: Lits, binary: bool) -> None:
    if binary:
        output.put(kind)
        output.put_varints(lits, 2)
        output.put(0)
        return
    if kind == DELETE:
        output.put(kind)
        output.put(SPACE)
    for lit in lits:
        output.put_decimal(to_dimacs(lit))
        output.put(SPACE)
    output.put_decimal(0)
    output.put(NEWLINE)
