"""Puts a solver's output about the clean copy into the terms of the user's own file."""

import re
from collections.abc import Callable

from hacklab.formats.opb_writer import names_in_order, natural_order
from hacklab.formats.pb_problem import PbProblem, numbered_names

_O_LINE = re.compile(rb"o +([-+]?[0-9]+)\s*\n")


def in_own_names(problem: PbProblem) -> Callable[[bytes], bytes]:
    """What translates one line. Unused variables, which solvers never see, are set to false."""
    pairs = zip(numbered_names(problem.variables), names_in_order(problem), strict=True)
    own = {f"{sign}{clean}".encode(): (sign, name) for clean, name in pairs for sign in ("", "-")}
    unused = sorted(problem.unused, key=natural_order, reverse=True)
    unsaid = set(problem.names)

    def literals(line: bytes) -> list[str]:
        """Each unused variable takes its place in the order of the names."""
        words = []
        for sign, name in filter(None, map(own.get, line.split())):
            while unused and natural_order(unused[-1]) < natural_order(name):
                words.append(f"-{unused.pop()}")
            words.append(sign + name)
            unsaid.discard(name)
        while unused and not unsaid:
            words.append(f"-{unused.pop()}")
        return words

    def translate(line: bytes) -> bytes:
        if line.split(maxsplit=1)[:1] == [b"v"]:
            text = " ".join(literals(line)).encode(errors="surrogateescape")
            return b"v " + text + b"\n" * line.endswith(b"\n")
        if problem.maximise and (stated := _O_LINE.fullmatch(line)):
            return b"o %d\n" % -int(stated[1])
        return line

    return translate
