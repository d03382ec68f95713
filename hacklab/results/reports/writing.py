"""Writes a report in the form that its file's extension names."""

from collections.abc import Callable
from pathlib import Path

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import InputError
from hacklab.common.outputs import refuse_to_overwrite
from hacklab.results.display.students import with_short_names
from hacklab.results.outcome import Outcome
from hacklab.results.reports import figures, html, texts

_FORMS: dict[str, Callable[[Outcome], str | bytes]] = {
    ".html": html.html,
    ".htm": html.html,
    "summary.csv": texts.summary_sheet,
    ".csv": texts.run_sheet,
    ".json": lambda outcome: outcome.json_text() + "\n",
    ".md": texts.markdown,
    ".tex": texts.latex,
    ".svg": lambda outcome: figures.for_paper(outcome, "svg"),
    ".pdf": lambda outcome: figures.for_paper(outcome, "pdf"),
}


def report_form(path: Path) -> Callable[[Outcome], str | bytes]:
    name = path.name.lower()
    form = next((form for ending, form in _FORMS.items() if name.endswith(ending)), None)
    if form is None:
        raise InputError(
            "the file's extension names no kind of report.",
            f"End its name in one of: {', '.join(_FORMS)}.",
            path,
        )
    refuse_to_overwrite(path)
    return form


def write_report(outcome: Outcome, path: Path) -> None:
    is_for_people = path.suffix.lower() != ".json"
    report = report_form(path)(with_short_names(outcome) if is_for_people else outcome)
    try:
        write_bytes(path, report.encode(errors="replace") if isinstance(report, str) else report)
    except OSError as error:
        raise InputError(
            f"the report cannot be written: {error.strerror}.", "Choose another place.", path
        ) from error
