"""Tries a hack again on the instances on which a bench found it wrong."""

from collections.abc import Sequence
from pathlib import Path

from hacklab.check.examination import Examination, Failed, until_failure
from hacklab.check.findings import Kind, Severity
from hacklab.check.own_base import OwnBaseSteps
from hacklab.check.programs import SECONDS, Programs
from hacklab.check.trial import Mode, Result, Trial
from hacklab.check.wrong_runs import WrongRun, wrong_runs
from hacklab.common.atomic import write_bytes
from hacklab.formats.dimacs import read_dimacs
from hacklab.results.display.numbers import count
from hacklab.tracks.track import track_named

MOST_TRIED = 3
SPARE_TIME = 4  # times what the wrong run took
MOST_BYTES_TO_SHRINK = 4 << 20


def examine_bench_cases(exam: Examination, steps: OwnBaseSteps | None) -> None:
    """`steps` is None where there is no checked build to find the lines with."""
    cases = wrong_runs(exam.context, exam.patched)
    if not cases:
        return
    exam.step("Repeating the wrong runs of earlier benches")
    convicting = [each for each in cases if each.convicts]
    by_instance = {each.run.key[1:3]: each for each in reversed(convicting or cases)}
    tried = sorted(by_instance.values(), key=cases.index)[:MOST_TRIED]
    mended = sum(_passes(exam, steps, each) for each in tried)
    if convicting:  # It could not be repeated, but it did happen.
        exam.findings.append(convicting[0].finding())
        raise Failed
    if mended:
        exam.passed.append(
            f"It is right on {count(mended, 'instance')} on which another version was wrong."
        )
    if mended < len(tried):
        message = "A bench found another version of it wrong, and not every such run could be "
        exam.note(Kind.UNCHECKED, Severity.WARNING, f"{message}repeated. Run that bench again.")


def _passes(exam: Examination, steps: OwnBaseSteps | None, case: WrongRun) -> bool:
    """False if it cannot be told. A failure ends the check."""
    if not (exam.solver.compiled and (file := case.file(exam.context.root))):
        return False
    conditions = case.run.key.conditions
    track = track_named(conditions.track)
    programs = Programs(exam.solver, track, exam.cancel, memory_mb=conditions.memory_mb)
    result = programs.run_file(file, None, SECONDS + SPARE_TIME * case.run.cpu)
    if not result.failure or result.failure.kind is Kind.ENDLESS:
        return not result.failure
    exam.context_of_failure = f"A bench found this {case.where}."
    if steps and track.is_main:
        _shrink(steps, file, result, exam.fuzzed)
    write_bytes(copy := exam.folder / f"from-a-bench{file.suffix}", file.read_bytes())
    exam.record(exam.lines.blame(result, ()), copy)
    raise Failed


def _shrink(steps: OwnBaseSteps, file: Path, result: Result, passed: Sequence[Result]) -> None:
    """Ends the check if the checked build fails too: on this formula, or on a hurried one."""
    checked = steps.runner(Mode.CHECKED)
    if file.stat().st_size <= MOST_BYTES_TO_SHRINK:
        trial = Trial(list(read_dimacs(file)), conflicts=2 * result.conflicts + 1000)
        steps.convict(checked, [*passed, *checked.run([trial])])
    found = until_failure(checked, steps.hurried())[-1]
    if found.failure and result.failure and found.failure.is_like(result.failure):
        steps.convict(checked, [*passed, found])
