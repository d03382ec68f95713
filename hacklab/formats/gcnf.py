"""GCNF: DIMACS CNF with a group in braces before each clause. Group 0 is the background."""

import re
from array import array
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import numpy as np

from hacklab.common.errors import InputError
from hacklab.formats.dimacs import Cnf, CnfReader
from hacklab.formats.dimacs_text import Body, ProblemLine, read_parts
from hacklab.formats.integers import MAX_VARIABLE, Literals, format_clauses
from hacklab.formats.text import quoted

_CLAUSES_PER_WRITE = 1 << 13
_GROUP = re.compile(rb"\{[ \t]*([0-9]+)[ \t]*\}")
_HEADER = re.compile(rb"^[ \t]*p[ \t]+gcnf\b", re.IGNORECASE | re.MULTILINE)
_BRACE = re.compile(rb"\S*[{}]\S*")
_WORD = re.compile(rb"\S+")
_FORM = "Write each clause as `{GROUP} LITERALS 0`, with a group from 0 up."


@dataclass(frozen=True, eq=False)
class Gcnf:
    cnf: Cnf
    groups: Literals
    """The group of each clause."""
    last_group: int

    @classmethod
    def clause_by_clause(cls, cnf: Cnf) -> "Gcnf":
        """Each clause is a group, under its number in the file."""
        return cls(cnf, np.arange(1, cnf.clauses + 1, dtype=np.int32), cnf.clauses)

    @property
    def variables(self) -> int:
        return self.cnf.variables

    @property
    def clauses(self) -> int:
        return self.cnf.clauses

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.cnf.warnings


def read_gcnf(path: Path) -> Gcnf:
    """Read a GCNF file, plain or compressed, as leniently as `read_dimacs` reads CNF."""
    reader = _GroupReader(path)
    for part in read_parts(path):
        if isinstance(part, ProblemLine):
            reader.take_header(part)
        else:
            reader.take_body(part)
    return reader.finish_groups()


def looks_like_gcnf(start: bytes) -> bool:
    """For a file whose name does not tell."""
    return bool(_HEADER.search(start))


def write_gcnf(gcnf: Gcnf, path: Path) -> None:
    """Write the competition's form: an exact header, then one clause a line."""
    literals = gcnf.cnf.literals
    ends = np.flatnonzero(literals == 0) + 1
    pieces = np.split(literals, ends[_CLAUSES_PER_WRITE - 1 :: _CLAUSES_PER_WRITE])
    groups = iter(gcnf.groups.tolist())
    with path.open("wb") as file:
        file.write(f"p gcnf {gcnf.variables} {gcnf.clauses} {gcnf.last_group}\n".encode())
        for piece in pieces:
            lines = format_clauses(piece).splitlines(keepends=True)
            file.writelines(b"{%d} %s" % (next(groups), line) for line in lines)


class _GroupReader(CnfReader):
    """Notes the groups, and leaves the rest to the reader of CNF."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.groups = array("i")
        self.last_group = 0
        self.in_clause = False  # its group has been read, and its 0 has not
        self.last_line = 1

    def take_header(self, header: ProblemLine) -> None:
        kind, *counts = header.words or [b""]
        if kind != b"gcnf":
            cause = f"the header says {quoted(kind)}, and a file of groups needs 'gcnf'."
            remedy = "Correct the header, or end the name of a plain CNF file in .cnf."
            raise InputError(cause, remedy, self.path, header.line)
        if len(counts) != 3 or not all(count.isdigit() and len(count) < 40 for count in counts):
            remedy = "Write `p gcnf VARIABLES CLAUSES LASTGROUP`."
            raise InputError(
                "the header needs three whole numbers.", remedy, self.path, header.line
            )
        super().take_header(replace(header, words=[b"cnf", *counts[:2]]))
        self.last_group = self._group(counts[2], header.line)

    def take_body(self, body: Body) -> None:
        pieces = _GROUP.split(body.text)
        bare = replace(body, text=b" ".join(pieces[::2]))
        if (b"{" in bare.text or b"}" in bare.text) and (word := _BRACE.search(bare.text)):
            cause = f"expected a group such as {{3}}, found {quoted(word[0])}."
            raise InputError(cause, _FORM, self.path, bare.line_at(word.start()))
        taken = len(self.literals)
        super().take_body(bare)
        self._check_places(body, bare, pieces[::2], np.array(self.literals[taken:], np.int32))
        if any(len(digits) >= len(str(MAX_VARIABLE)) for digits in pieces[1::2]):
            for match in _GROUP.finditer(body.text):
                self._group(match[1], body.line_at(match.start()))
        self.groups.extend(int(digits[-10:]) for digits in pieces[1::2])
        if text := body.text.rstrip():
            self.last_line = body.line_at(len(text))

    def finish_groups(self) -> Gcnf:
        if self.in_clause and not (self.literals and self.literals[-1]):
            cause = "the file ends after a group, without its clause."
            remedy = "If it was cut short, download or generate it again."
            raise InputError(cause, remedy, self.path, self.last_line)
        cnf = self.finish()
        warnings = [warning.replace("`p cnf`", "`p gcnf`") for warning in cnf.warnings]
        highest = max(self.groups, default=0)
        if self.promise and highest > self.last_group:
            warnings.append(
                f"line {self.promise.line}: the header says that the last group is "
                f"{self.last_group}, but there is a group {highest}. All of them are used."
            )
        groups = np.array(self.groups, np.int32)
        return Gcnf(replace(cnf, warnings=tuple(warnings)), groups, max(highest, self.last_group))

    def _check_places(self, body: Body, bare: Body, runs: list[bytes], literals: Literals) -> None:
        """Groups and closing zeros must take turns. `runs` are the texts between the groups."""
        found = np.cumsum([len(run.split()) for run in runs[:-1]], dtype=np.intp)
        due = np.flatnonzero(np.append(not self.in_clause, literals == 0))
        shared = min(len(found), len(due))
        index = int(np.argmax(np.append(found[:shared] != due[:shared], True)))
        if index < len(found) and (index == len(due) or found[index] < due[index]):
            cause = "a group starts here, but the clause before it has no closing 0."
            raise InputError(cause, _FORM, self.path, _line_of(_GROUP, index, body))
        if index < len(due) and due[index] < len(literals):
            line = _line_of(_WORD, int(due[index]), bare)
            raise InputError("this clause has no group.", _FORM, self.path, line)
        self.in_clause = len(found) == len(due)

    def _group(self, digits: bytes, line: int) -> int:
        number = int(digits.lstrip(b"0")[:10] or b"0")
        if number > MAX_VARIABLE:
            cause = f"the group {quoted(digits)} is beyond the limit of {MAX_VARIABLE:,}."
            raise InputError(cause, "Number the groups from 1, without gaps.", self.path, line)
        return number

    def _line_lacking_zero(self, missing: int) -> None:
        """A missing 0 cannot explain a wrong count here: the next group shows it up."""


def _line_of(pattern: re.Pattern[bytes], index: int, body: Body) -> int:
    return body.line_at(next(islice(pattern.finditer(body.text), index, None)).start())
