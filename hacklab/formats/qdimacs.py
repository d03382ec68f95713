"""QDIMACS: DIMACS CNF with lines of quantified variables before the clauses, outermost first."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hacklab.common.errors import InputError
from hacklab.formats.dimacs import Cnf, CnfReader, write_dimacs
from hacklab.formats.dimacs_text import Body, ProblemLine, read_parts
from hacklab.formats.integers import BadWord, Literals, format_clauses, parse_integers

_QUANTIFIER = re.compile(rb"(?<!\S)([aeAE])(?![^\s0-9])")
_OTHER_QUANTIFIER = re.compile(rb"^[ \t]*([dr])[ \t]+[0-9]", re.MULTILINE)
_OTHER_KINDS = {b"d": "a dependency line (DQDIMACS)", b"r": "a random quantifier (SSAT)"}
_CLOSING_ZERO = re.compile(rb"(?<!\S)0(?!\S)")
_START = re.compile(rb"^[ \t]*p[ \t]+cnf\b.*\n(?:\s|c.*\n)*[ae][ \t]", re.IGNORECASE | re.MULTILINE)
_FORM = "A quantifier line looks like `a 1 2 0` (for all) or `e 3 0` (exists)."


class Block(NamedTuple):
    universal: bool
    variables: Literals


@dataclass(frozen=True, eq=False)
class Qbf:
    prefix: tuple[Block, ...]
    """Outermost first. Blocks alternate, none is empty, and they bind each variable in use."""
    matrix: Cnf

    @classmethod
    def closed(cls, blocks: list[Block], matrix: Cnf) -> "Qbf":
        """Free variables become existential and outermost, as the standard says."""
        blocks = [Block(False, _free_variables(blocks, matrix)), *blocks]
        runs = groupby((one for one in blocks if one.variables.size), lambda one: one.universal)
        joined = (Block(kind, np.concatenate([b.variables for b in run])) for kind, run in runs)
        return cls(tuple(joined), matrix)

    @property
    def variables(self) -> int:
        return self.matrix.variables

    @property
    def clauses(self) -> int:
        return self.matrix.clauses

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.matrix.warnings


def read_qdimacs(path: Path) -> Qbf:
    """Read a QDIMACS file, plain or compressed, as leniently as `read_dimacs` reads CNF."""
    reader = _PrefixReader(path)
    for part in read_parts(path):
        if isinstance(part, ProblemLine):
            reader.take_header(part)
        else:
            reader.take_body(part)
    return reader.finish_prefix()


def looks_like_qdimacs(start: bytes) -> bool:
    """For a file whose name does not tell."""
    return bool(_START.search(start))


def write_qdimacs(qbf: Qbf, path: Path) -> None:
    """Write the standard's form: an exact header, then one block or clause a line."""
    prefix = b"".join(
        (b"a " if universal else b"e ") + format_clauses(variables) + b"0\n"
        for universal, variables in qbf.prefix
    )
    write_dimacs(qbf.matrix, path, prefix)


def _free_variables(blocks: list[Block], matrix: Cnf) -> Literals:
    bound = np.concatenate([np.zeros(1, np.int32), *(block.variables for block in blocks)])
    return np.setdiff1d(np.abs(matrix.literals), bound)


@dataclass
class _WrittenBlock:
    universal: bool
    line: int
    variables: list[int] = field(default_factory=list)
    last_line: int = 0


class _PrefixReader(CnfReader):
    """Notes the quantifiers, and leaves the rest to the reader of CNF."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.blocks: list[_WrittenBlock] = []
        self.block_of: dict[int, _WrittenBlock] = {}
        self.in_block = False  # its letter has been read, and its 0 has not

    def take_body(self, body: Body) -> None:
        if other := _OTHER_QUANTIFIER.search(body.text):
            cause = f"this is {_OTHER_KINDS[other[1]]}, which a QBF cannot have."
            raise InputError(cause, _FORM, self.path, body.line_at(other.start()))
        line = body.line
        for place, piece in enumerate(_QUANTIFIER.split(body.text)):
            if place % 2:
                self._open_block(piece in b"aA", line)
                continue
            rest = self._take_variables(Body(piece, line)) if self.in_block else Body(piece, line)
            if rest.text.strip():
                super().take_body(rest)
            line += piece.count(b"\n")

    def highest_elsewhere(self) -> int:
        return max(self.block_of, default=0)

    def finish_prefix(self) -> Qbf:
        if self.in_block:
            remedy = "End it in 0; or, if the file was cut short, download or generate it again."
            cause = "the file ends inside this quantifier line."
            raise InputError(cause, remedy, self.path, self.blocks[-1].line)
        matrix = self.finish()
        self._refuse_swallowed_clause(matrix)
        blocks = [Block(one.universal, np.array(one.variables, np.int32)) for one in self.blocks]
        if blocks and (free := _free_variables(blocks, matrix)).size:
            others = f" and {free.size - 1} more" if free.size > 1 else ""
            doubt = (
                f"no quantifier binds variable {free[0]}{others}. "
                "Such variables count as existential and outermost."
            )
            matrix = replace(matrix, warnings=(*matrix.warnings, doubt))
        return Qbf.closed(blocks, matrix)

    def _open_block(self, universal: bool, line: int) -> None:
        if self.literals:
            remedy = "Put all `a` and `e` lines before the first clause."
            raise InputError("a quantifier comes after clauses.", remedy, self.path, line)
        if self.in_block:
            self.warnings.append(f"line {self.blocks[-1].line}: the closing 0 is missing.")
        self.blocks.append(_WrittenBlock(universal, line))
        self.in_block = True

    def _take_variables(self, body: Body) -> Body:
        """Returns what follows the block."""
        block, zero = self.blocks[-1], _CLOSING_ZERO.search(body.text)
        end = zero.start() if zero else len(body.text)
        try:
            variables = parse_integers(body.text[:end]).tolist()
        except BadWord as bad:
            raise body.refusal(bad, self.path) from None
        for variable in variables:
            self._bind(variable, block)
        self.in_block, block.last_line = not zero, body.line_at(end)
        return Body(body.text[end + 1 :], block.last_line)

    def _bind(self, variable: int, block: _WrittenBlock) -> None:
        if variable > 0 and variable not in self.block_of:
            self.block_of[variable] = block
            block.variables.append(variable)
            return
        remedy = "List each variable once and without a sign, and end each quantifier line in 0."
        if variable > 0:
            cause = f"variable {variable} is quantified at line {self.block_of[variable].line} too."
        else:
            cause = f"{variable} is no variable, so it cannot be quantified."
        raise InputError(cause, remedy, self.path, block.line)

    def _refuse_swallowed_clause(self, matrix: Cnf) -> None:
        """A block may span lines, but not if it only lacks its 0 and runs into a clause."""
        last = self.blocks[-1] if self.blocks else None
        is_short = self.promise and matrix.clauses < self.promise.clauses
        if last and last.last_line > last.line and is_short:
            cause = "this quantifier line has no closing 0, so it runs into the first clause."
            raise InputError(cause, _FORM, self.path, last.line)
