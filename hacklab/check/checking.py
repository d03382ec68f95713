"""Is a hack sound, and does it do anything?"""

import shlex
from contextlib import suppress
from pathlib import Path
from threading import Event

from hacklab.check.bench_cases import examine_bench_cases
from hacklab.check.examination import Examination, Failed
from hacklab.check.findings import Check, Finding, Kind, Place, Progress, Severity
from hacklab.check.imports import missing_imports
from hacklab.check.lab_context import LabContext
from hacklab.check.last_check import folder_for, remember
from hacklab.check.late_code import MOST_CONFLICTS, note_unreached_here
from hacklab.check.on_track import examine_track, replay_on_track
from hacklab.check.other_base import OtherBaseSteps
from hacklab.check.own_base import OwnBaseSteps
from hacklab.check.trial import Mode, read_trial
from hacklab.check.workers import Stop, Workers
from hacklab.common.errors import HackError, HacklabError, InputError
from hacklab.common.scratch import scratch
from hacklab.hacks.patched import Patched
from hacklab.hacks.size import SIZE_LIMIT
from hacklab.solvers.build.own_base import can_compile
from hacklab.solvers.portfolio import Portfolios
from hacklab.suites.secret import checked_secret, drawn
from hacklab.tracks.track import MAIN_TRACK, Track, many_core_track, track_named, tracks


def check(
    context: LabContext,
    spelling: str,
    track: str | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
    *,
    interpreted: bool = False,
    replay: Path | None = None,
    conflicts: int | None = None,
    secret_seed: str | None = None,
) -> Check:
    """With `replay`, only that formula is tried. A full check is remembered, and so is a fault."""
    chosen, seed = track_named(track or MAIN_TRACK), seed_from(secret_seed)
    refuse_portfolio(context, spelling)
    try:
        patched = context.collection.patched(spelling)
    except HackError as error:
        return unreadable(spelling, error)
    _refuse_conflicts(conflicts, is_possible=not (interpreted or replay or patched.base.other))
    folder = folder_for(context, patched, chosen.name)
    exam = Examination(context, spelling, patched, folder, interpreted, progress, Stop(cancel))
    exam.seed, exam.conflicts, exam.replaying = seed, conflicts, replay and replay.absolute()
    if not replay:
        _note_size(exam)
        exam.findings += filter(None, [missing_imports(patched)])
    try:
        with suppress(Failed):
            _examine(exam, chosen)
    except HackError as error:
        exam.passed.clear()
        exam.findings.append(_build_fault(error, patched))
    findings = sorted(exam.findings, key=lambda each: list(Severity).index(each.severity))
    done = Check(spelling, patched.size, patched.sizes, tuple(findings), tuple(exam.passed))
    if done.state == "unsound":  # Export asks for the ordinary check, which must know of this.
        remember(folder_for(context, patched, MAIN_TRACK), done)
    if not (replay or interpreted):
        remember(folder_for(context, patched, chosen.name, seed), done)
    return done


def seed_from(secret: str | None) -> int:
    return 0 if secret is None else drawn(checked_secret(secret), "check")


def _refuse_conflicts(conflicts: int | None, is_possible: bool) -> None:
    if conflicts is None:
        return
    if not 1 <= conflicts <= MOST_CONFLICTS:
        remedy = f"Choose from 1 to {MOST_CONFLICTS:,}."
        raise InputError(f"--conflicts cannot be {conflicts}.", remedy)
    if not (is_possible and can_compile()):
        cause = "--conflicts needs a compiled hack of hacklab's own base."
        raise InputError(cause, "It does not go with --interpreted or --replay.")


def refuse_portfolio(context: LabContext, spelling: str) -> None:
    portfolios, name = Portfolios(context.collection), spelling.partition(":")[0]
    if name in portfolios.names() and name not in context.collection.names():
        members = dict.fromkeys(each.solver for each in portfolios.load(name).members)
        command = shlex.join(["hacklab", "check", *members, "--track", many_core_track().name])
        raise InputError(f"{name} is a portfolio.", f"Check its members: {command}")


def _examine(exam: Examination, track: Track) -> None:
    replayed = read_trial(exam.replaying) if exam.replaying and track.is_main else None
    if not track.is_main:
        track.admit(exam.context.resolver().resolve(exam.spelling, build=False))
    # The many folders inside share the janitor of this one.
    with scratch(), Workers(exam.cancel) as workers:
        own = None if exam.patched.base.other else OwnBaseSteps(exam, workers)
        steps = own or OtherBaseSteps(exam)
        steps.build()
        if replayed:
            runner = steps.runner(replayed[1])
            exam.convict(runner, results := list(runner.run([replayed[0]])))
            exam.count_answers(results, "on this formula")
            if own and replayed[1] is Mode.CHECKED:
                note_unreached_here(exam, results)
        elif exam.replaying:
            replay_on_track(exam, track, exam.replaying)
        else:
            steps.examine()
            examine_bench_cases(exam, own)
            _replay_earlier_fault(exam, steps)
            if not track.is_main:
                examine_track(exam, track)
            _note_untried_tracks(exam, track)


def _replay_earlier_fault(exam: Examination, steps: OwnBaseSteps | OtherBaseSteps) -> None:
    """A longer check, or a replay, may have shown a fault that the usual formulas do not."""
    try:
        trial, mode = read_trial(exam.counterexample)
    except InputError:
        return
    if not exam.interpreted:
        runner = steps.runner(mode)
        exam.convict(runner, [*exam.fuzzed, *runner.run([trial])])


def _note_size(exam: Examination) -> None:
    size = exam.patched.size
    if size >= SIZE_LIMIT:
        exam.note(
            Kind.SIZE, Severity.PROBLEM, f"Its size is {size}, and must be below {SIZE_LIMIT}."
        )


def _note_untried_tracks(exam: Examination, tried: Track) -> None:
    """The code of a track lies in a folder of its name."""
    folders = {part for path in exam.patched.sizes for part in path.split("/")[:-1]}
    for name in sorted(folders & {*tracks()} if not exam.patched.base.other else ()):
        if not tried.name.endswith(name):
            message = f"It changes the code of the {name} track, which this check did not run. "
            exam.note(Kind.UNCHECKED, Severity.WARNING, f"{message}Add --track {name}.")


def _build_fault(error: HacklabError, patched: Patched) -> Finding:
    path = patched.path_of(str(error.path)) if error.path else None
    if not (path and error.line):
        return Finding(Kind.BUILD, Severity.PROBLEM, str(error))
    place = Place(path, error.line, patched.source_line(path, error.line).strip())
    cause = error.cause.removesuffix(f"\n    {place.source}")
    return Finding(Kind.BUILD, Severity.PROBLEM, f"{cause}\n{error.remedy}".strip(), (place,))


def unreadable(spelling: str, error: HacklabError) -> Check:
    return Check(spelling, None, findings=(Finding(Kind.BUILD, Severity.PROBLEM, str(error)),))
