"""Reading OPB and WBO: the restricted form, the general form, and the `+2*x1` of older files."""

from __future__ import annotations

import io
import re
import sys
from collections.abc import Iterator
from importlib import import_module

from ...dimacs import BYTE_ORDER_MARKS, LOOKALIKES, PACKERS, DimacsError
from .problem import RELATIONS, Constraint, Polynomial, Problem

WORD = re.compile(r'[+-]?[\w.]+|"[^"]*"|[<>!]=|\S')
NAME = re.compile(r'[^\W\d]\w*|".+"')
INTEGER = re.compile(r"[+-]?[0-9]+")
DECLARED_VARIABLES = re.compile(r"#variable=\s*([0-9]{1,10})\b")
SPELLINGS = {"≥": ">=", "≤": "<=", "≠": "!="} | {relation: relation for relation in RELATIONS}
EXAMPLE = "A constraint reads '+2 x1 -3 x2 >= 1 ;', and a comment starts with '*'."


class OpbError(DimacsError):
    """A file that is not a pseudo-Boolean problem: where, why, and what to do."""


def read_problem(file: str) -> Problem:
    """From a plain or compressed file, or from standard input for "-"."""
    if file == "-":
        return parse_problem(sys.stdin.buffer.read(), "standard input")
    with open(file, "rb") as stream:
        return parse_problem(stream.read(), file)


def parse_problem(data: bytes, name: str) -> Problem:
    sys.set_int_max_str_digits(0)  # integers are unbounded, when read and when printed
    return Parser(name).parse(_decode(data, name))


def _decode(data: bytes, name: str) -> str:
    if packer := next((PACKERS[mark] for mark in PACKERS if data.startswith(mark)), None):
        try:
            data = import_module(packer).decompress(data)
        except MemoryError:
            raise
        except Exception as error:  # each decompressor has error types of its own
            cause = f"the {packer} data is damaged or cut short ({error}). Get the file again."
            raise OpbError(f"{name}: {cause}") from None
    encodings = (BYTE_ORDER_MARKS[mark] for mark in BYTE_ORDER_MARKS if data.startswith(mark))
    return data.decode(next(encodings, "utf-8"), errors="replace").removesuffix("\x1a")


class Parser:
    """Takes one statement at a time: the words up to a semicolon."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.problem = Problem()
        self.line = 1  # on which the statement at hand starts
        self.has_header = False

    def parse(self, text: str) -> Problem:
        for start, what in LOOKALIKES.items():
            if text.startswith(start):
                raise self._error(f"this is {what}. Download the problem itself.")
        problem = self.problem
        for words in self._statements(text):
            if words[1:2] == [":"]:
                self._read_goal(words[0].lower(), words[2:])
            elif words[0] == "[":
                self._read_soft(words)
            else:
                problem.hard.append(self._constraint(words))
        if not (problem.hard or problem.goal or problem.is_counting or self.has_header):
            raise self._error(f"the file has no constraints. {EXAMPLE}")
        return problem

    def _statements(self, text: str) -> Iterator[list[str]]:
        statement: list[str] = []
        for number, line in enumerate(io.StringIO(text, newline=None), start=1):
            if line.lstrip().startswith("*"):
                self._read_comment(line)
                continue
            for word in WORD.findall(line):
                if not statement:
                    self.line = number
                    if word == "*":
                        break
                if word != ";":
                    statement.append(word)
                elif statement:
                    yield statement
                    statement = []
        if statement[:2] == ["p", "cnf"] or statement[:1] == ["c"]:
            raise self._error("this looks like DIMACS CNF. Solve it with -track=sat.")
        if statement:
            raise self._error("this statement has no ';'. Add it, or get the whole file again.")

    def _read_comment(self, line: str) -> None:
        if not self.has_header and (hint := DECLARED_VARIABLES.search(line)):
            self.has_header = True
            self.problem.declared_variables = int(hint[1])

    def _read_goal(self, keyword: str, words: list[str]) -> None:
        problem = self.problem
        if keyword in ("models", "project"):
            problem.is_counting = True
            return
        if keyword not in ("min", "max", "soft"):
            raise self._error(f"expected 'min:', 'max:' or 'soft:', found '{keyword[:40]}:'.")
        if problem.goal:
            raise self._error(f"'{keyword}:' after '{problem.goal}:'. Keep one of them.")
        problem.goal = keyword
        if keyword != "soft":
            sign = 1 if keyword == "min" else -1
            problem.objective = [(sign * c, product) for c, product in self._polynomial(words)]
        elif words:
            problem.top = self._last_integer(words, "the top cost")

    def _read_soft(self, words: list[str]) -> None:
        if self.problem.goal != "soft":
            raise self._error("a soft constraint needs a line 'soft: ;' or 'soft: TOP ;' above.")
        if words[2:3] != ["]"] or not INTEGER.fullmatch(words[1]) or int(words[1]) < 0:
            raise self._error("a cost is a whole number in brackets, not negative, as in '[4]'.")
        self.problem.soft.append((int(words[1]), self._constraint(words[3:])))

    def _constraint(self, words: list[str]) -> Constraint:
        middle = next((i for i, word in enumerate(words) if word in SPELLINGS), len(words))
        left = self._polynomial(words[:middle])
        if middle == len(words):
            raise self._error(f"there is no '>=', '=' or other relation. {EXAMPLE}")
        right = self._last_integer(words[middle + 1 :], "the right side")
        return Constraint(left, SPELLINGS[words[middle]], right)

    def _last_integer(self, words: list[str], role: str) -> int:
        if not words or not INTEGER.fullmatch(words[0]):
            raise self._unexpected(f"a whole number as {role}", words[0] if words else ";")
        if len(words) > 1:
            raise self._error(f"expected ';' after {role}, found {words[1][:40]!r}. Add the ';'.")
        return int(words[0])

    def _polynomial(self, words: list[str]) -> Polynomial:
        terms: list[tuple[int, list[int]]] = []
        numbers = self.problem.numbers
        sign = 1
        for word in words:
            if terms and (word in numbers or NAME.fullmatch(word)):
                terms[-1][1].append(sign * numbers.setdefault(word, len(numbers) + 1))
                sign = 1
            elif sign < 0:
                raise self._unexpected("a variable after '~'", word)
            elif INTEGER.fullmatch(word):
                terms.append((int(word), []))
            elif terms and word == "~":
                sign = -1
            elif not terms or word != "*":
                raise self._unexpected("a whole coefficient and then variables", word)
        if sign < 0:
            raise self._error("a '~' has no variable. Write it as in '+2 ~x1'.")
        for coefficient, product in terms:
            if not product:
                raise self._error(f"the coefficient {coefficient} has no variable. {EXAMPLE}")
        return [(coefficient, tuple(product)) for coefficient, product in terms]

    def _unexpected(self, wanted: str, word: str) -> OpbError:
        if word == "\N{REPLACEMENT CHARACTER}":
            return self._error("this is not UTF-8 text. Save the file as UTF-8.")
        return self._error(f"expected {wanted}, found {word[:40]!r}. {EXAMPLE}")

    def _error(self, cause: str) -> OpbError:
        return OpbError(f"{self.name}, line {self.line}: {cause}")
