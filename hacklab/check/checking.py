"""Is a hack sound, and does it do anything?"""

import shlex
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import Event

from hacklab.common.errors import Cancelled, HackError, HacklabError, InputError
from hacklab.common.scratch import scratch
from hacklab.lab.check.examination import Examination, Failed
from hacklab.lab.check.findings import Check, Finding, Kind, Place, Progress, Severity
from hacklab.lab.check.on_track import examine_track, replay_on_track
from hacklab.lab.check.other_base import OtherBase
from hacklab.lab.check.own_base import OwnBase
from hacklab.lab.check.remembered import folder_for, last_check, remember
from hacklab.lab.check.trial import read_trial
from hacklab.lab.home import Home
from hacklab.lab.plan import MAIN_TRACK, PARALLEL_TRACK
from hacklab.solvers.base import ROOT
from hacklab.solvers.patched import Patched
from hacklab.solvers.portfolio import Portfolios
from hacklab.solvers.size import SIZE_LIMIT
from hacklab.solvers.spelling import is_file
from hacklab.tracks.track import Track, track_named, tracks


def check(
    home: Home,
    spelling: str,
    track: str | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
    *,
    interpreted: bool = False,
    replay: Path | None = None,
) -> Check:
    """With `replay`, only that formula is tried. Only a full check is remembered."""
    chosen = track_named(track or MAIN_TRACK)
    _refuse_portfolio(home, spelling)
    try:
        patched = home.shelf.patched(spelling)
    except HackError as error:
        return _unreadable(spelling, error)
    folder = folder_for(home, patched, chosen.name)
    exam = Examination(home, spelling, patched, folder, interpreted, progress, cancel or Event())
    exam.replaying = replay and replay.absolute()
    if not replay:
        _note_size(exam)
    try:
        with suppress(Failed):
            _examine(exam, chosen)
    except HackError as error:
        exam.findings.append(_build_fault(error, patched))
    findings = sorted(exam.findings, key=lambda each: list(Severity).index(each.severity))
    done = Check(spelling, patched.size, patched.sizes, tuple(findings), tuple(exam.passed))
    if not (replay or interpreted):
        remember(folder, done)
    return done


def check_all(
    home: Home,
    spellings: Iterable[str],
    track: str | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
    *,
    interpreted: bool = False,
) -> list[Check]:
    """Hacks and folders of them. None stops the rest, and no content is checked twice."""
    names, checks = home.resolver().expand(spellings), list[Check]()
    track_named(track or MAIN_TRACK)
    for name in names:  # A mistyped name should show before the waiting.
        if not is_file(name):
            _refuse_portfolio(home, name)
            with suppress(HackError):
                home.shelf.patched(name)

    def tell(text: str, done: int, total: int) -> None:
        if progress:
            now = len(checks)
            progress(f"{names[now]}: {text}", now * total + done, len(names) * total)

    firsts: dict[Path, str] = {}
    for name in names:
        try:
            first = firsts.setdefault(folder_for(home, home.shelf.patched(name), track), name)
            done = None if interpreted else last_check(home, name, track)
            done = done or check(home, name, track, tell, cancel, interpreted=interpreted)
            checks.append(replace(done, same_as=None if first == name else first))
        except (HackError, InputError) as error:
            checks.append(_unreadable(name, error))
        except (Cancelled, HacklabError):  # The lab or the machine is at fault.
            raise
        except Exception as error:  # Whatever one file brings about, the others still count.
            checks.append(_unchecked(name, error))
    return checks


def _refuse_portfolio(home: Home, spelling: str) -> None:
    portfolios, name = Portfolios(home.shelf), spelling.partition(":")[0]
    if name in portfolios.names() and name not in home.shelf.names():
        members = dict.fromkeys(each.solver for each in portfolios.load(name).members)
        command = shlex.join(["hacklab", "check", *members, "--track", PARALLEL_TRACK])
        raise InputError(f"{name} is a portfolio.", f"Check its members: {command}")


def _examine(exam: Examination, track: Track) -> None:
    on_main_track = track.name == MAIN_TRACK
    replayed = read_trial(exam.replaying) if exam.replaying and on_main_track else None
    with scratch():  # The many folders inside then share its janitor.
        steps = OtherBase(exam) if exam.patched.base.other else OwnBase(exam)
        steps.build()
        if replayed:
            runner = steps.runner(replayed[1])
            results = list(runner.run([replayed[0]]))
            exam.convict(runner, results)
            exam.count_answers(results, "on this formula")
        elif exam.replaying:
            replay_on_track(exam, track, exam.replaying)
        else:
            steps.examine()
            if not on_main_track:
                examine_track(exam, track)
            _note_untried_tracks(exam, track)


def _note_size(exam: Examination) -> None:
    size = exam.patched.size
    if size >= SIZE_LIMIT:
        exam.note(
            Kind.SIZE, Severity.PROBLEM, f"Its size is {size}, and must be below {SIZE_LIMIT}."
        )


def _note_untried_tracks(exam: Examination, tried: Track) -> None:
    for name in tracks():
        folder = f"{ROOT}{name}/"
        if not tried.name.endswith(name) and any(p.startswith(folder) for p in exam.patched.sizes):
            message = f"It changes {folder}, which only a check with --track {name} tries."
            exam.note(Kind.UNCHECKED, Severity.WARNING, message)


def _build_fault(error: HacklabError, patched: Patched) -> Finding:
    path = patched.path_of(str(error.path)) if error.path else None
    if not (path and error.line):
        return Finding(Kind.BUILD, Severity.PROBLEM, str(error))
    place = Place(path, error.line, patched.source_line(path, error.line).strip())
    cause = error.cause.removesuffix(f"\n    {place.source}")
    return Finding(Kind.BUILD, Severity.PROBLEM, f"{cause}\n{error.remedy}".strip(), (place,))


def _unchecked(spelling: str, error: Exception) -> Check:
    message = f"hacklab could not check it: {type(error).__name__}: {error}"
    return Check(spelling, None, findings=(Finding(Kind.UNCHECKED, Severity.PROBLEM, message),))


def _unreadable(spelling: str, error: HacklabError) -> Check:
    return Check(spelling, None, findings=(Finding(Kind.BUILD, Severity.PROBLEM, str(error)),))
