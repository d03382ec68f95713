"""Reports in CSV, Markdown and LaTeX. A name is text in each, whatever characters it holds."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from hacklab.common.words import SIGNATURE
from hacklab.results.analysis.ranking import in_order
from hacklab.results.display import core_use, family_table, sentences, students
from hacklab.results.display.method import machines, method
from hacklab.results.display.numbers import one_line
from hacklab.results.display.tables import (
    NEVER_RAN,
    Table,
    category_table,
    duel_table,
    instance_table,
    summary_table,
)
from hacklab.results.outcome import Outcome

_RUN_COLUMNS = (
    *("solver", "instance", "scramble", "answer", "verdict", "reason", "cpu", "wall", "memory_mb"),
    *("objective", "definitive", "category", "family", "seed", "host", "check_time", *SIGNATURE),
    *("memory_is_lower_bound", "cores", "winner"),
)
_SUMMARY_COLUMNS = (
    *("rank", "solver", "solved", "runs", "wrong", "par2", "conflicts_per_second", "size"),
    *("against", "speedup", "low", "high", "adjusted_p", "conclusion", "reason"),
    *("unchecked", "suite_speedup", "suite_low", "suite_high", "suite_conclusion"),
    "changes_counters",
)
_STUDENT_COLUMNS = ("author", "check", "remarks")
_LATEX = str.maketrans(
    {c: "\\" + c for c in "&%$#_{}"}
    # In braces, these can neither join a ligature nor be read as an argument of `\\`.
    | {c: "{" + c + "}" for c in "[]*"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        "×": r"$\times$",
        "–": r"\textendash{}",
    }
)


def run_sheet(outcome: Outcome) -> str:
    """One line a run; a solver's own counters follow the signature."""
    counters = sorted({name for run in outcome.runs for name in run.counters} - {*_RUN_COLUMNS})
    lines = (
        {**run.counters, **run.extras, **run.signature, **run.to_json()} for run in outcome.runs
    )
    absent: list[dict[str, object]] = [
        {"solver": name, "verdict": NEVER_RAN, "reason": why}
        for name, why in outcome.bench.absent.items()
        if name in outcome.students
    ]
    return sheet([*_RUN_COLUMNS, *counters], chain(lines, absent))


def summary_sheet(outcome: Outcome) -> str:
    """One line a solver, those that never ran included."""
    comparisons = {
        each.solver: vars(each)
        | {f"suite_{key}": fact for key, fact in vars(each.on_suite).items()}
        for each in outcome.comparisons
    }
    lines = [vars(line) | comparisons.get(line.solver, {}) for line in in_order(outcome.summary)]
    lines += [
        {"solver": name, "conclusion": NEVER_RAN, "suite_conclusion": NEVER_RAN, "reason": why}
        for name, why in outcome.bench.absent.items()
    ]
    for line in lines:
        if student := outcome.students.get(line["solver"]):
            line.update(author=student.author, check=student.check, size=student.size)
            line["remarks"] = " ".join(student.remarks)
    return sheet([*_SUMMARY_COLUMNS, *_STUDENT_COLUMNS * bool(outcome.students)], lines)


def sheet(columns: Sequence[str], lines: Iterable[dict[str, object]]) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(_inert, columns))
    writer.writerows([_inert(line.get(column)) for column in columns] for line in lines)
    text = buffer.getvalue()
    return text if text.isascii() else "\ufeff" + text  # Without the mark, Excel misreads UTF-8.


def _inert(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if not isinstance(value, str):
        return value
    text = one_line(value)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def markdown(outcome: Outcome) -> str:
    return "\n\n".join(_markdown_blocks(outcome)) + "\n"


def _markdown_blocks(outcome: Outcome) -> Iterator[str]:
    yield f"# {_plain(sentences.title(outcome))}"
    yield _markdown_table(summary_table(outcome))
    yield from map(_plain, [sentences.checked(outcome), *core_use.summary(outcome)])
    if remarks := students.remarks(outcome):
        yield from (f"## {students.LOOK}", _bullets(remarks), "## Conclusions")
    for comparison in outcome.comparisons:
        yield f"**{_plain(sentences.headline(comparison))}**"
        if details := sentences.details(comparison):
            yield _bullets(details)
    yield from map(_plain, sentences.overview(outcome))
    if outcome.warnings:
        yield from ("## Warnings", _bullets(map(str, outcome.warnings)))
    if outcome.categories:
        yield from ("## Categories", _markdown_table(category_table(outcome)))
    if outcome.duels:
        yield from ("## Who beats whom", _markdown_table(duel_table(outcome)))
    families = family_table.family_table(outcome)
    yield from ("## Families", _markdown_table(families))
    if family_table.has_mark(families):
        yield _plain(family_table.MARK_MEANS)
    yield from ("## Instances", _markdown_table(instance_table(outcome)))
    yield from ("## Method", *map(_plain, method(outcome) + machines(outcome)))
    if command := outcome.bench.command:
        yield "To repeat it:"
        yield "\n".join("    " + one_line(line) for line in command.splitlines())


def _plain(text: str) -> str:
    escaped = re.sub(r"[\\`*_\[\]<>|&~#$]|^[-+=]|:(?=//)", r"\\\g<0>", text.strip())
    return re.sub(r"^(\d+)([.)]\s)", r"\1\\\2", escaped)


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {_plain(line)}" for line in lines)


def _markdown_table(table: Table) -> str:
    lines = [
        [_plain(title) for title in table.header],
        ["--:" if numeric else "---" for numeric in table.numeric],
        *([_plain(cell.text) for cell in row] for row in table.rows),
    ]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def latex(outcome: Outcome) -> str:
    """The summary as a tabular to \\input, with the method in comments."""
    table = summary_table(outcome)

    def line(texts: Iterable[str]) -> str:
        escaped = (text.translate(_LATEX).replace("--", "-{}-{}") for text in texts)
        return " & ".join(escaped) + r" \\"

    notes = [
        r"Needs \usepackage{booktabs}.",
        *outcome.bench.command.splitlines(),
        *map(sentences.headline, outcome.comparisons),
        *method(outcome),
        *core_use.summary(outcome),
        *sentences.overview(outcome),
        *map(str, outcome.warnings),
        *students.remarks(outcome),
    ]
    # TeX reads ^^M as the end of a line even in a comment.
    comments = [f"% {one_line(note).replace('^', '^ ')}" for note in notes]
    columns = "".join("r" if numeric else "l" for numeric in table.numeric)
    body = [line(cell.text for cell in row) for row in table.rows]
    rules = [r"\toprule", line(table.header), r"\midrule", *body, r"\bottomrule"]
    return "\n".join([*comments, rf"\begin{{tabular}}{{{columns}}}", *rules, "\\end{tabular}\n"])
