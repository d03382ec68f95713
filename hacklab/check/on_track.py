"""Tries a hack on another track than the main one, with the smallest shipped instances."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from hacklab.check import formulas
from hacklab.check.examination import Examination, side_by_side
from hacklab.check.findings import Kind, Severity
from hacklab.check.programs import Programs
from hacklab.check.trial import Result
from hacklab.common.atomic import write_bytes
from hacklab.common.scratch import scratch
from hacklab.common.words import Answer
from hacklab.formats.dimacs import Cnf, write_dimacs
from hacklab.hacks.spelling import BASE
from hacklab.solvers.solver import Solver
from hacklab.suites.cache import copy_of_file
from hacklab.suites.catalog import list_suites
from hacklab.suites.instance import Instance
from hacklab.suites.suite import load_suites
from hacklab.tracks.track import Track

INSTANCES = 6
CORES = 2
# A run that is out of time is called endless only if the base needs under 1/SPARE of that time.
SECONDS, SPARE = 8.0, 16


def examine_track(exam: Examination, track: Track) -> None:
    exam.step(f"Trying the {track.name} track")
    results, bases = [], []
    with scratch() as folder:
        for file, form, status, clauses in _instances(exam, track, folder):
            ours, theirs = _both(exam, track, file, status)
            if ours.failure:
                copy = exam.folder / f"counterexample.{form}"
                write_bytes(copy, file.read_bytes())
                _fail(exam, track, ours, copy, clauses)
            results.append(ours)
            bases.append(theirs)
    _report(exam, track, results, bases)


def replay_on_track(exam: Examination, track: Track, file: Path) -> None:
    ours, theirs = _both(exam, track, copy_of_file(file).path, None)
    if ours.failure:
        _fail(exam, track, ours, file, None)
    _report(exam, track, [ours], [theirs])


def _instances(
    exam: Examination, track: Track, folder: Path
) -> Iterator[tuple[Path, str, Answer | None, int | None]]:
    """Each one's file, format, known answer and clauses."""
    for each in _smallest(exam.context.root, track):
        yield each.path, each.format, each.status, each.clauses
    if track.traits.many_cores and exam.solver.compiled:
        cnf = Cnf.from_clauses(formulas.for_sharing())
        write_dimacs(cnf, file := folder / "sharing.cnf")
        yield file, "cnf", Answer.UNSAT, cnf.clauses


def _solvers(exam: Examination, track: Track) -> list[Solver]:
    """The hack and the base; on the parallel track, each as a portfolio of itself."""
    if not track.traits.many_cores:
        return [exam.solver, exam.base]
    resolver = exam.context.resolver()
    names = (resolver.on_cores(name, CORES) for name in (exam.spelling, BASE))
    return [resolver.resolve(n, interpreted=exam.interpreted, cancel=exam.cancel) for n in names]


def _smallest(lab_root: Path, track: Track) -> list[Instance]:
    smoke = track.smoke_suite
    name = smoke if any(each.name == smoke for each in list_suites(lab_root)) else None
    suite = load_suites([name or track.default_suite], lab_root, None)
    fitting = [each for each in suite.instances if each.format in track.formats]
    return sorted(fitting, key=lambda each: each.path.stat().st_size)[:INSTANCES]


def _both(
    exam: Examination, track: Track, file: Path, known: Answer | None
) -> tuple[Result, Result]:
    hack, base = (Programs(solver, track, exam.cancel) for solver in _solvers(exam, track))
    ours, theirs = side_by_side(
        lambda: hack.run_file(file, known, SECONDS),
        lambda: base.run_file(file, known, SECONDS),
        exam.cancel,
    )
    if ours.failure and ours.failure.kind is Kind.ENDLESS:
        theirs = base.run_file(file, known, SECONDS / SPARE)
        # A hack that still answers to a signal may merely be slow, or unlucky.
        if theirs.signature is None or ours.conflicts > theirs.conflicts:
            return replace(ours, failure=None), theirs
    if ours.failure and theirs.failure and ours.failure.is_like(theirs.failure):
        message = f"The base itself fails on an instance. {theirs.failure.message}"
        exam.note(Kind.UNCHECKED, Severity.WARNING, message)
        return Result(ours.trial), theirs
    return ours, theirs


def _fail(exam: Examination, track: Track, failed: Result, file: Path, clauses: int | None) -> None:
    finding = exam.lines.blame(failed, ())
    message = f"On the {track.name} track: {finding.message}"
    exam.fail(replace(finding, message=message, clauses=clauses), file, "--track", track.name)


def _differing(results: Sequence[Result], bases: Sequence[Result]) -> tuple[int, int]:
    """On how many instances the searches differ, and on how many both are known."""
    pairs = zip(results, bases, strict=True)
    known = [a.signature != b.signature for a, b in pairs if a.signature and b.signature]
    return sum(known), len(known)


def _report(
    exam: Examination, track: Track, results: Sequence[Result], bases: Sequence[Result]
) -> None:
    finished = [each for each in results if each.signature is not None]
    verified = sum(each.models + each.proofs for each in results)
    differing, compared = _differing(results, bases)
    ending = f"; {differing} of {compared} searches differ from the base's."
    if track.traits.many_cores:  # There no two runs make the same search.
        differing, ending = 0, "."
    exam.passed.append(
        f"On the {track.name} track, {len(finished)} of {len(results)} runs ended in time and "
        f"{verified} were verified{ending}"
    )
    if differing:
        exam.findings[:] = [each for each in exam.findings if each.kind is not Kind.SIGNATURE]
    if not verified:
        message = f"No answer on the {track.name} track could be verified."
        exam.note(Kind.UNCHECKED, Severity.WARNING, message)
