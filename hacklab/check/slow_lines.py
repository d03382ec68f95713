"""Finds the lines of a hack that run at Python's speed inside the search, and what each costs."""

from hacklab.check import formulas
from hacklab.check.examination import Examination
from hacklab.check.findings import Kind, Place, Severity
from hacklab.common.errors import HacklabError
from hacklab.common.scratch import scratch
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.insight.fast_forms import fast_form
from hacklab.insight.profile.line_tables import slow_lines
from hacklab.insight.profile.profiling import line_shares
from hacklab.results.display.numbers import count
from hacklab.solvers.build.own_base import Build

SECONDS_A_FORMULA = 0.4


def note_slow_lines(exam: Examination) -> None:
    slow = slow_lines(Build(exam.patched).unit("core", exam.cancel))
    own = exam.lines.places(slow & exam.lines.statements)
    if not own:
        exam.passed.append("None of its lines in the search falls back to Python speed.")
        return
    message = f"Inside the search, Python objects slow down {count(len(own), 'line')}."
    try:
        own = _costliest_first(exam, own)
        message += " Each has its share of the time on a few small formulas."
    except HacklabError as error:
        message += f" Their cost was not measured: {error.cause.splitlines()[0]}"
    advice = fast_form(exam.patched.tree, own[0].path, own[0].line)
    advice = f"For the first: {advice}" if advice else "The solver guide says what is compiled."
    exam.note(Kind.SLOW, Severity.WARNING, f"{message}\n{advice}", own)


def _costliest_first(exam: Examination, places: list[Place]) -> list[Place]:
    with scratch() as folder:
        files = []
        for number, trial in enumerate(formulas.hard(1)):
            files.append(folder / f"{number}.cnf")
            write_dimacs(Cnf.from_clauses(trial.clauses), files[-1])
        measured = line_shares(exam.patched, files, SECONDS_A_FORMULA, exam.cancel)
    shares = {(each.file, each.line): each.share for each in measured}
    places = [place._replace(share=shares.get(place[:2], 0.0)) for place in places]
    return sorted(places, key=lambda place: -(place.share or 0.0))
