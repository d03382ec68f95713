"""Checks many hacks, so that each student has a line and none can stop the rest."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import Event

from hacklab.check import checking
from hacklab.check.findings import Check, Finding, Kind, Progress, Severity
from hacklab.check.lab_context import LabContext
from hacklab.check.last_check import folder_for, last_check
from hacklab.check.students import line_of, warn_of_left_out
from hacklab.common.errors import Cancelled, HackError, HacklabError, InputError
from hacklab.hacks.hand_ins.student import HandIn
from hacklab.hacks.spelling import is_file
from hacklab.tracks.track import MAIN_TRACK, track_named


def check_all(
    context: LabContext,
    spellings: Iterable[str],
    track: str | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
    *,
    interpreted: bool = False,
    secret_seed: str | None = None,
) -> list[Check]:
    """Hacks, and folders and archives of them. No content is checked twice."""
    track, seed = track_named(track or MAIN_TRACK).name, checking.seed_from(secret_seed)
    resolver, checks = context.resolver(), list[Check]()
    delivery = resolver.delivery(spellings, with_the_rest=True)
    warn_of_left_out(delivery)
    hand_ins = delivery.hand_ins
    for each in hand_ins:  # A mistyped name should show before the waiting.
        if not (each.problem or is_file(each.spelling)):
            checking.refuse_portfolio(context, each.spelling)
            with suppress(HackError):
                context.collection.patched(each.spelling)

    def tell(text: str, done: int, total: int) -> None:
        if progress:
            now = len(checks)
            progress(f"{hand_ins[now].student}: {text}", now * total + done, len(hand_ins) * total)

    firsts: dict[Path, str] = {}

    def check_one(name: str) -> Check:
        folder = folder_for(context, context.collection.patched(name), track, seed)
        first = firsts.setdefault(folder, name)
        done = None if interpreted else last_check(context, name, track, seed)
        done = done or checking.check(
            context, name, track, tell, cancel, interpreted=interpreted, secret_seed=secret_seed
        )
        return replace(done, same_as=None if first == name else first)

    for each in hand_ins:
        try:
            checks.append(_missing(each) if each.problem else check_one(each.spelling))
        except (HackError, InputError) as error:
            checks.append(checking.unreadable(each.spelling, error))
        except (Cancelled, HacklabError):  # The lab or the machine is at fault.
            raise
        except Exception as error:  # Whatever one file brings about, the others still count.
            checks.append(_unchecked(each.spelling, error))
    lines = {each.spelling: line_of(each, context.collection) for each in hand_ins}
    names = {spelling: line.name for spelling, line in lines.items()}
    return [
        replace(each, student=lines[each.name], same_as_student=names.get(each.same_as or ""))
        for each in checks
    ]


def _missing(hand_in: HandIn) -> Check:
    finding = Finding(Kind.BUILD, Severity.PROBLEM, hand_in.problem)
    return Check(hand_in.spelling, None, findings=(finding,), handed_in=False)


def _unchecked(spelling: str, error: Exception) -> Check:
    message = f"hacklab could not check it: {type(error).__name__}: {error}"
    return Check(spelling, None, findings=(Finding(Kind.UNCHECKED, Severity.PROBLEM, message),))
