"""Reaches the lines of a hack that wait for many conflicts, or says that they were not reached."""

import ast
import operator
import re
import shlex
from collections.abc import Callable, Sequence
from contextlib import suppress

from hacklab.check import formulas
from hacklab.check.examination import Examination
from hacklab.check.findings import Kind, Severity
from hacklab.check.lines import CORE
from hacklab.check.trial import Result, Trial
from hacklab.hacks.patched import Patched
from hacklab.hacks.syntax import parsed
from hacklab.results.display.numbers import count

MOST_UNASKED = 200_000
"""The longest run that a check makes by itself, in conflicts."""
MOST_CONFLICTS = 10_000_000
SUGGESTED = 300_000

_ABOUT_SIZE = re.compile(r"variables|clauses|literals")
_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Mult: operator.mul,
    ast.Pow: pow,
    ast.LShift: lambda a, b: a * 2**b,
}


def long_runs(exam: Examination, results: Sequence[Result]) -> list[Trial]:
    """As long as the user asked for, or else a little beyond the numbers that the hack names."""
    if exam.conflicts:
        return formulas.endless(exam.conflicts, exam.seed)
    reachable = [n for n in _thresholds(exam.patched, _longest(results)) if n <= MOST_UNASKED]
    if not (reachable and exam.lines.unreached(results)):
        return []
    return formulas.endless(_beyond(max(reachable)), exam.seed)


def note_unreached(exam: Examination, results: Sequence[Result]) -> None:
    if cut := sum(each.signature is None for each in results):
        message = f"It is so slow that {count(cut, 'run')} had to be cut short."
        exam.note(Kind.UNCHECKED, Severity.WARNING, message)
    if unreached := exam.lines.unreached(results):
        longest = _longest(results)
        named = _thresholds(exam.patched, longest)
        longer = _beyond(max(named)) if named else max(SUGGESTED, 5 * round(longest, -4))
        start = shlex.join(["hacklab", "check", exam.spelling])
        message = (
            f"{count(len(unreached), 'line')} never ran, in runs of up to "
            f"{count(longest, 'conflict')}. This check says nothing about code that never ran.\n"
            f"For longer runs: {start} --conflicts {min(longer, MOST_CONFLICTS)}\n"
            f"For a larger formula, or one of another kind: {start} --replay FILE"
        )
        exam.note(Kind.UNREACHED, Severity.WARNING, message, unreached)
    elif any(path.startswith(CORE) for path, _ in exam.lines.statements):
        exam.passed.append("All its lines in core/ ran.")


def note_unreached_here(exam: Examination, results: Sequence[Result]) -> None:
    if unreached := exam.lines.unreached(results):
        message = f"{count(len(unreached), 'line')} did not run on this formula."
        exam.note(Kind.UNREACHED, Severity.NOTE, message, unreached)


def _longest(results: Sequence[Result]) -> int:
    return max((each.conflicts for each in results), default=0)


def _beyond(threshold: int) -> int:
    return threshold + 2000 + threshold // 20


def _thresholds(patched: Patched, longest: int) -> list[int]:
    """The numbers in the hack that may be counts of conflicts, and that no run has well passed."""
    numbers = [
        _number(node)
        for path, own in patched.own_lines.items()
        if path.startswith(CORE)
        for node in ast.walk(parsed(patched.tree.get(path, b"")))
        if isinstance(node, ast.Constant | ast.BinOp) and node.lineno in own
        if not _ABOUT_SIZE.search(patched.source_line(path, node.lineno))
    ]
    numbers += [_number(parsed(text.encode())) for text in patched.header.options.values()]
    return [int(each) for each in numbers if 0.99 * longest < each <= MOST_CONFLICTS]


def _number(node: ast.AST) -> float:
    """The value of `60_000`, `6e4`, `60 * 1000` or `1 << 16`; 0 for anything else."""
    with suppress(ArithmeticError, TypeError):
        match node:
            case ast.Module([ast.Expr(inner)]):
                return _number(inner)
            case ast.Constant(int() | float() as value):
                return float(value)
            case ast.BinOp(left, op, right) if type(op) in _ARITHMETIC:
                return float(_ARITHMETIC[type(op)](_number(left), _number(right)))
    return 0
