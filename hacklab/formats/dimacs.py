"""DIMACS CNF. A file with one clear meaning is read; an ambiguous one is refused."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hacklab.common.errors import InputError
from hacklab.formats.dimacs_text import Body, ProblemLine, read_parts
from hacklab.formats.integers import (
    MAX_VARIABLE,
    BadWord,
    Literals,
    format_clauses,
    parse_integers,
)
from hacklab.formats.text import quoted

# Solvers allocate for each declared variable, so a header may add only so many unused ones.
MAX_UNUSED_VARIABLES = 1_000_000
_LITERALS_PER_WRITE = 1 << 15
_OPEN_LINE_END = re.compile(rb"[1-9]0*[ \t]*(?:\n|\Z)")


@dataclass(frozen=True, eq=False)
class Cnf:
    """A formula as written: no clause or literal is dropped or moved. Each clause ends in 0."""

    literals: Literals
    variables: int
    clauses: int
    warnings: tuple[str, ...] = ()

    @classmethod
    def from_clauses(cls, clauses: Iterable[Sequence[int]], variables: int = 0) -> "Cnf":
        flat = np.array([literal for clause in clauses for literal in (*clause, 0)], np.int32)
        return cls(flat, max(variables, highest_variable(flat)), _count_clauses(flat))

    def __iter__(self) -> Iterator[list[int]]:
        """Each clause as a list."""
        start = 0
        for end in np.flatnonzero(self.literals == 0).tolist():
            yield self.literals[start:end].tolist()
            start = end + 1


def highest_variable(literals: Literals) -> int:
    return max(int(literals.max(initial=0)), -int(literals.min(initial=0)))


def read_dimacs(path: Path) -> Cnf:
    """Read a CNF file, plain or compressed. Warnings name a line where they can, but no path."""
    reader = CnfReader(path)
    for part in read_parts(path):
        if isinstance(part, ProblemLine):
            reader.take_header(part)
        else:
            reader.take_body(part)
    return reader.finish()


def write_dimacs(cnf: Cnf, path: Path, prefix: bytes = b"") -> None:
    """Write the competition's form: an exact header, a QBF's `prefix`, then one clause a line."""
    with path.open("wb") as file:
        file.write(f"p cnf {cnf.variables} {cnf.clauses}\n".encode() + prefix)
        for start in range(0, len(cnf.literals), _LITERALS_PER_WRITE):
            file.write(format_clauses(cnf.literals[start : start + _LITERALS_PER_WRITE]))


def _count_clauses(literals: Literals) -> int:
    return len(literals) - int(np.count_nonzero(literals))


@dataclass(frozen=True)
class _Promise:
    """What the header says. Nothing is allocated from it."""

    variables: int
    clauses: int
    line: int


class CnfReader:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.promise: _Promise | None = None
        self.literals = array(
            "i"
        )  # Grows in place, where joining arrays would need twice the room.
        self.last_body = Body(b"", 0)
        self.warnings: list[str] = []

    def take_header(self, header: ProblemLine) -> None:
        if self.promise or self.literals:
            cause = "a second header." if self.promise else "the header comes after clauses."
            remedy = "A file holds one formula, with one `p cnf` line before its clauses."
            raise InputError(cause, remedy, self.path, header.line)
        kind, *counts = header.words or [b""]
        if kind != b"cnf":
            cause = f"the header says {quoted(kind)}, and only 'cnf' is read here."
            raise InputError(cause, "Give a plain CNF file.", self.path, header.line)
        if len(counts) != 2 or not all(count.isdigit() and len(count) < 40 for count in counts):
            cause = "the header needs two whole numbers."
            raise InputError(cause, "Write `p cnf VARIABLES CLAUSES`.", self.path, header.line)
        self.promise = _Promise(int(counts[0]), int(counts[1]), header.line)

    def take_body(self, body: Body) -> None:
        try:
            literals = parse_integers(body.text)
        except BadWord as bad:
            raise body.refusal(bad, self.path) from None
        if literals.size:
            self.literals.frombytes(literals.tobytes())
            self.last_body = body

    def finish(self) -> Cnf:
        if not self.promise and not self.literals:
            cause = "the file is empty: it has no header and no clauses."
            raise InputError(cause, "Download or generate it again.", self.path)
        if self.literals and self.literals[-1] != 0:
            self._close_last_clause()
        literals = np.frombuffer(self.literals, np.int32)
        variables = max(highest_variable(literals), self.highest_elsewhere())
        clauses = _count_clauses(literals)
        if self.promise:
            self._compare_clauses(self.promise, clauses)
            variables = self._settle_variables(self.promise, variables)
        else:
            self.warnings.append("there is no `p cnf` header; the counts come from the clauses.")
        return Cnf(literals, variables, clauses, tuple(self.warnings))

    def highest_elsewhere(self) -> int:
        """The highest variable that the file uses outside its clauses."""
        return 0

    def _close_last_clause(self) -> None:
        self.literals.append(0)
        clauses = _count_clauses(np.frombuffer(self.literals, np.int32))
        line = self.last_body.line_at(len(self.last_body.text.rstrip()))
        if self.promise and clauses < self.promise.clauses:
            cause = f"the file ends inside clause {clauses} of {self.promise.clauses}."
            remedy = (
                "If it was cut short, download or generate it again; else end each clause in 0."
            )
            raise InputError(cause, remedy, self.path, line)
        self.warnings.append(f"line {line}: the last clause lacks its closing 0.")

    def _compare_clauses(self, promise: _Promise, clauses: int) -> None:
        if clauses == promise.clauses:
            return
        counts = f"the header promises {promise.clauses} clauses, but there are {clauses}"
        if clauses > promise.clauses:
            self.warnings.append(f"line {promise.line}: {counts}. All of them are used.")
        elif line := self._line_lacking_zero(promise.clauses - clauses):
            self.warnings.append(
                f"line {line}: a closing 0 seems to be missing here, so this clause runs into "
                f"the next and the formula is probably not the one meant: {counts}."
            )
        else:
            self.warnings.append(f"line {promise.line}: {counts}. The file may be cut short.")

    def _line_lacking_zero(self, missing: int) -> int | None:
        """The first line that ends in a literal, unless too many do for that to be the cause."""
        first, count = None, 0
        for part in read_parts(self.path) if self.path.is_file() else ():
            for match in _OPEN_LINE_END.finditer(part.text) if isinstance(part, Body) else ():
                assert isinstance(part, Body)
                first = first or part.line_at(match.start())
                count += 1
                if count > 2 * missing:
                    return None
        return first

    def _settle_variables(self, promise: _Promise, highest: int) -> int:
        if highest <= promise.variables <= min(highest + MAX_UNUSED_VARIABLES, MAX_VARIABLE):
            if promise.variables > highest:
                self.warnings.append(
                    f"line {promise.line}: the header declares {promise.variables} variables, "
                    f"but none above {highest} is used."
                )
            return promise.variables
        self.warnings.append(
            f"line {promise.line}: the header declares {promise.variables} variables, "
            f"but the highest is {highest}, which is taken as their number."
        )
        return highest
