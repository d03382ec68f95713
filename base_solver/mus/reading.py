"""Reads CNF or GCNF into a `Formula`. ../dimacs.py sees to encodings, comments and counts."""

from __future__ import annotations

from ..dimacs import MOST_VARIABLES, Reading
from .formula import Formula

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

GROUP_FORM = "Write each clause as '{GROUP} LITERALS 0'."


class Numbers(dict[bytes, int]):
    """What each word means, worked out once. A word that is no literal is a KeyError."""

    def __missing__(self, word: bytes) -> int:
        digits = word[word.startswith((b"-", b"+")) :]
        if not digits.isdigit() or len(digits) > 40 or int(digits) > MOST_VARIABLES:
            raise KeyError(word)
        self[word] = number = int(word)
        return number


class Collector:
    """Takes the solver's place in a `Reading`, and keeps every clause as it is written."""

    def __init__(self) -> None:
        self.clauses: list[list[int]] = []
        self.groups: list[int] = []
        self.has_groups: bool | None = None  # the header decides, or else the first clause
        self.numbers = Numbers()
        self.unfinished: list[int] | None = None

    def reading_progress(self, _state: None) -> tuple[int, bool]:
        return len(self.clauses), self.unfinished is not None

    def add_text(self, _state: None, text: bytes, position: int) -> int:
        """Read on from `position`, and return where the first word that does not fit starts."""
        while position < len(text):
            end = text.find(b"\n", position) + 1 or len(text)
            line = text[position:end]
            if not self._add_whole_clause(line) and (rest := self._add_words(line)):
                return end - rest
            position = end
        return position

    def _add_whole_clause(self, line: bytes) -> bool:
        """The quick way, for a line that is just one clause."""
        if self.has_groups is not False or self.unfinished is not None:
            return False
        try:
            clause = list(map(self.numbers.__getitem__, line.split()))
        except KeyError:
            return False
        if not clause or clause.pop() or 0 in clause:
            return False
        self.clauses.append(clause)
        return True

    def _add_words(self, line: bytes) -> int:
        """Returns how many bytes are left, from the first word that does not fit."""
        position = 0
        for word in line.split():
            position = line.find(word, position)
            if not self._add_word(word):
                return len(line) - position
            position += len(word)
        return 0

    def _add_word(self, word: bytes) -> bool:
        if word.startswith(b"{"):
            return self._start_group(word)
        try:
            number = self.numbers[word]
        except KeyError:
            return False
        if self.unfinished is None:
            if self.has_groups:
                return False
            self.has_groups, self.unfinished = False, []
        if number:
            self.unfinished.append(number)
        else:
            self.clauses.append(self.unfinished)
            self.unfinished = None
        return True

    def _start_group(self, word: bytes) -> bool:
        digits, brace, rest = word[1:].partition(b"}")
        is_due = self.has_groups is not False and self.unfinished is None
        if not (is_due and brace and digits.isdigit() and len(digits) < 20):
            return False
        self.groups.append(int(digits))
        self.has_groups, self.unfinished = True, []
        return not rest or self._add_word(rest)


class FormulaReading(Reading):
    core: Collector

    def __init__(self, file: str | BinaryIO) -> None:
        super().__init__(Collector(), None, file)

    def formula(self) -> Formula:
        self.run()
        found = self.core
        groups = found.groups if found.has_groups else list(range(1, len(found.clauses) + 1))
        return Formula(found.clauses, groups, max(map(abs, found.numbers.values()), default=0))

    def _read_header(self, words: list[bytes], line: int) -> None:
        """Called for any word that is neither part of a clause nor a comment."""
        if cause := self._group_fault(words[0]):
            raise self._error(line, cause)
        has_groups = [word.lower() for word in words[:2]] == [b"p", b"gcnf"]
        if has_groups:
            counts = b" ".join(words[2:]).split()[:3]
            if len(counts) < 3 or not all(count.isdigit() for count in counts):
                raise self._error(line, "expected 'p gcnf VARIABLES CLAUSES LASTGROUP'.")
        super()._read_header([b"p", b"cnf", *words[2:]] if has_groups else words, line)
        if self.core.has_groups not in (None, has_groups):
            raise self._error(line, "the header does not fit the clauses before it. Put it first.")
        self.core.has_groups = has_groups

    def _group_fault(self, word: bytes) -> str:
        in_clause = self.core.unfinished is not None
        if not word.startswith(b"{"):
            lacks_group = self.core.has_groups and not in_clause and word.lstrip(b"+-").isdigit()
            return f"this clause has no group. {GROUP_FORM}" if lacks_group else ""
        if self.core.has_groups is False:
            return "a group in a plain CNF file. Start a file of groups with 'p gcnf'."
        if in_clause and word.endswith(b"}"):
            return f"a group starts here, but the clause before it has no closing 0. {GROUP_FORM}"
        return f"expected a group, found {word[:40].decode(errors='replace')!r}. {GROUP_FORM}"

    def _finish(self) -> None:
        if self.core.unfinished == []:
            cause = "the file ends after a group, without its clause. Get it again."
            raise self._error(self.last_line, cause)
        super()._finish()
