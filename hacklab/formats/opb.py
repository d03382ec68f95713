"""Reads OPB and WBO: the restricted form, the general one, and the older `+1*v3`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.long_integers import MAX_DIGITS, allow_long_integers
from hacklab.formats.dimacs import MAX_UNUSED_VARIABLES
from hacklab.formats.opb_text import Cursor, read_text
from hacklab.formats.pb_problem import Constraint, PbProblem, Relation, Term, numbered_names

MAX_TERMS = 30_000_000
NEGATED_MARK = "* hacklab: this objective is the negation of one that is maximised"

# In `1 a-2 b` the minus sign starts the next term. Anywhere else it belongs to the name.
_NEXT_TERM = r'\s*[0-9]+(?:[\s*]+|(?=~))(?:[~"]|[^\W\d])'
_BARE_NAME = rf"[^\W\d][\w\[\]{{}}^]*(?:-(?!{_NEXT_TERM})[\w\[\]{{}}^]*)*"
_NAME = rf'{_BARE_NAME}|"[^"\n]*"'
_MINUS_AFTER_NAME = re.compile(rf"(?<![\w\"]){_BARE_NAME}-(?={_NEXT_TERM})[0-9]+")
_NUMBERED_NAME = re.compile(r"x[1-9][0-9]*")
_INTEGER = r"(?:[-+]\s*)?[0-9]+"
_TERM = re.compile(rf"\s*({_INTEGER})((?:(?:\s*\*\s*|\s+|(?=~))(?:~\s*)?(?:{_NAME}))+)")
_LITERAL = re.compile(rf"(~\s*)?({_NAME})")
_NUMBER = re.compile(rf"\s*({_INTEGER})(?![\w.,/])")
_KEYWORD = re.compile(r"\s*([A-Za-z]+)[ \t]*:")
_LABEL = re.compile(r"\s*@\S+")
_OPEN, _CLOSE = re.compile(r"\s*\["), re.compile(r"\s*\]")
_END = re.compile(r"\s*;(?:[ \t]*\*.*)?")
_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys((">=", "=>", "≥"), ">="),
    **dict.fromkeys(("<=", "=<", "≤"), "<="),
    **dict.fromkeys(("!=", "≠"), "!="),
    **dict.fromkeys(("==", "="), "="),
    ">": ">",
    "<": "<",
}
_RELATION = re.compile(rf"\s*({'|'.join(_RELATIONS)})")
_HEADER = re.compile(r"\s*\*.*#constraint *= *([0-9]{1,18})")
_DECLARED = re.compile(r"\s*\*.*#variable *= *([0-9]{1,18})")
_FORM = "A constraint looks like `+2 x1 -1 x2 >= 1 ;`. Start a comment with `*`."

allow_long_integers()


def read_opb(path: Path) -> PbProblem:
    """The content decides between OPB and WBO, never the file's name."""
    text = read_text(path)
    problem = _Reader(Cursor(text, path)).read()
    header = _HEADER.match(text)
    stated = int(header[1]) if header else None
    if not (problem.constraints or problem.optimises or stated == 0):
        raise InputError("there is no constraint or objective in it.", _FORM, path)
    if header and stated != problem.clauses:
        line = text.count("\n", 0, header.end()) + 1
        doubt = f"the header says {stated:,} constraints, but there are {problem.clauses:,}."
        problem = replace(problem, warnings=(f"line {line}: {doubt}",))
    negated = f"\n{NEGATED_MARK}\n" in text[:1000]
    return replace(problem, negated=negated, unused=_unused_names(text, problem.names))


def plain_name(name: str) -> str:
    """Quotes round a name that needs none do not make it another."""
    return name[1:-1] if re.fullmatch(f'"{_BARE_NAME}"', name) else name


def _unused_names(text: str, used: Sequence[str]) -> tuple[str, ...]:
    """`#variable= N` declares x1 to xN, unless the file names its variables in another way."""
    header = _DECLARED.match(text)
    declared = int(header[1]) if header else 0
    if not len(used) < declared <= len(used) + MAX_UNUSED_VARIABLES:
        return ()
    if not all(map(_NUMBERED_NAME.fullmatch, used)):
        return ()
    taken = set(used)
    return tuple(name for name in numbered_names(declared) if name not in taken)


class _Reader:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._numbers: dict[str, int] = {}
        self._known: dict[str, Term] = {}  # By its text: most terms come many times.
        self._terms_read = 0
        self._head = PbProblem((), ())

    def read(self) -> PbProblem:
        cursor, constraints = self._cursor, []
        while not cursor.at_end:
            if keyword := cursor.take(_KEYWORD):
                self._read_head(keyword[1])
            elif not cursor.take(_END):
                constraints.append(self._constraint())
        self._refuse_doubtful_minus()
        return replace(self._head, names=list(self._numbers), constraints=constraints)

    def _refuse_doubtful_minus(self) -> None:
        """Where names hold minus signs, `1 a-2 b` may be two terms or one product."""
        cursor = self._cursor
        if any("-" in name and name[0] != '"' for name in self._numbers) and (
            found := _MINUS_AFTER_NAME.search(cursor.text)
        ):
            cursor.place = found.end()
            cause = f"{found[0][:40]!r} may be one name, or a name and the next coefficient."
            remedy = "Put double quotes round a name, or a space before a coefficient."
            raise cursor.error_behind(cause, remedy)

    def _read_head(self, keyword: str) -> None:
        cursor, word = self._cursor, keyword.lower()
        if word in ("models", "project", "preserved"):
            cause = f"`{word}:` asks for models to be counted or listed, which no track does."
            raise cursor.error_behind(cause, "Remove the line to ask for one model.")
        if word not in ("min", "max", "soft"):
            cause = f"expected `min:`, `max:` or `soft:`, found {keyword[:30] + ':'!r}."
            raise cursor.error_behind(cause, "Constraints have no names.")
        if self._head.objective is not None or (self._head.weighted and word != "soft"):
            raise self._second_objective()
        if word != "soft":
            self._head = replace(self._head, objective=self._terms(), maximise=word == "max")
            if not cursor.sees(f";|{_RELATION.pattern}|$"):
                raise self._no_term("a term or `;`")
        elif self._head.top:
            raise self._second_objective()
        else:
            top = None if cursor.sees(";") else self._cost("the top cost")
            self._head = replace(self._head, weighted=True, top=top)
        self._end(f"the `{word}:` line")

    def _second_objective(self) -> InputError:
        remedy = "A file has one `min:` or `max:` line, or else one `soft:` line and costs."
        return self._cursor.error_behind("this is a second objective.", remedy)

    def _constraint(self) -> Constraint:
        cursor = self._cursor
        cursor.take(_LABEL)
        cost = self._soft_cost() if cursor.take(_OPEN) else None
        terms = self._terms()
        if not (relation := cursor.take(_RELATION)):
            raise self._no_term("a term or a relation such as `>=`")
        bound = self._number(f"a whole number after `{relation[1]}`")
        self._end("the constraint")
        return Constraint(terms, _RELATIONS[relation[1]], bound, cost)

    def _soft_cost(self) -> int:
        cursor, cost = self._cursor, self._cost("a cost")
        if not cursor.take(_CLOSE):
            raise cursor.error_ahead(f"expected `]`, found {cursor.next_word()}.", "Write `[4]`.")
        if self._head.objective is not None:
            raise self._second_objective()
        if not self._head.weighted:
            self._head = replace(self._head, weighted=True)
        return cost

    def _cost(self, what: str) -> int:
        if (cost := self._number(what)) < 1:
            raise self._cursor.error_behind(f"{what} must be above 0.", "Correct it.")
        return cost

    def _terms(self) -> list[Term]:
        terms = []
        while found := self._cursor.take(_TERM):
            terms.append(self._known.get(found[0]) or self._new_term(found))
        self._terms_read += len(terms) + 1
        if self._terms_read > MAX_TERMS:
            cause = f"the file holds more than the limit of {MAX_TERMS:,} terms."
            raise self._cursor.error_behind(cause, "Use a smaller file.")
        return terms

    def _new_term(self, found: re.Match[str]) -> Term:
        product = []
        for tilde, name in _LITERAL.findall(found[2]):
            key = plain_name(name) if name[0] == '"' else name
            number = self._numbers.setdefault(key, len(self._numbers) + 1)
            product.append(-number if tilde else number)
        term = self._known[found[0]] = self._integer(found[1]), tuple(product)
        return term

    def _number(self, what: str) -> int:
        cursor = self._cursor
        if not (found := cursor.take(_NUMBER)):
            remedy = "Variables go on the left, and numbers have no fractions or separators."
            raise cursor.error_ahead(f"expected {what}, found {cursor.next_word()}.", remedy)
        return self._integer(found[1])

    def _integer(self, text: str) -> int:
        if len(text) > MAX_DIGITS + 1:
            cause = f"a number is longer than the limit of {MAX_DIGITS:,} digits."
            raise self._cursor.error_behind(cause, "Scale the constraint down.")
        return int("".join(text.split()))

    def _end(self, what: str) -> None:
        cursor = self._cursor
        if cursor.take(_END):
            return
        if cursor.at_end:
            remedy = "Add it; or, if the file was cut short, download or copy it again."
            raise cursor.error_behind(f"the file ends before the `;` of {what}.", remedy)
        cause = f"expected the `;` that ends {what}, found {cursor.next_word()}."
        raise cursor.error_behind(cause, "End the objective and each constraint with `;`.")

    def _no_term(self, expected: str) -> InputError:
        cursor = self._cursor
        word = cursor.next_word()
        if cursor.sees(rf"{_INTEGER}(?:[.,/][0-9]|[eE][-+]?[0-9])"):
            remedy = "Multiply the constraint until all its numbers are whole, and write them out."
            return cursor.error_ahead(f"the coefficient {word} is not a whole number.", remedy)
        if cursor.sees(rf"{_INTEGER}\s+-[^\W\d]"):
            return cursor.error_ahead("a variable has a minus sign.", "Negate with `~`: `+1 ~x1`.")
        if cursor.sees(rf"{_INTEGER}(?!\w)"):
            remedy = "Write `+2 x1`, and move constants to the right of the relation."
            return cursor.error_ahead(f"the number {word} has no variable after it.", remedy)
        if cursor.sees(r"[-+]\s*~?[^\W\d]|~?x[0-9]"):
            remedy = "Write `+1 x1`: the coefficient is never left out."
            return cursor.error_ahead(f"the term at {word} has no coefficient.", remedy)
        return cursor.error_ahead(f"expected {expected}, found {word}.", _FORM)
