"""The last check of each hack, kept by its content, so that an edit forgets it."""

import json
import shlex
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hacklab.check.findings import Check
from hacklab.check.lab_context import LabContext
from hacklab.check.wrong_runs import wrong_runs
from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HacklabError
from hacklab.common.version import __version__
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import content_id, tree_id
from hacklab.tracks.track import MAIN_TRACK

VERSION = 2


def last_check(
    context: LabContext, spelling: str, track: str | None = None, seed: int = 0
) -> Check | None:
    """None if nothing is known of the hack as it is now. Nothing is built or run.

    If a bench has found the hack wrong, it has failed, whatever a check said before.
    """
    try:
        patched = context.collection.patched(spelling)
        check = _remembered(folder_for(context, patched, track, seed), spelling)
        if check and not check.sound:
            return check
        wrong = [each.finding() for each in wrong_runs(context, patched) if each.convicts][:1]
    except HacklabError:
        return None
    if not wrong:
        return check
    check = check or Check(spelling, patched.size, patched.sizes)
    advice = f"`{shlex.join(['hacklab', 'check', spelling])}` looks for the line."
    finding = replace(wrong[0], message=f"{wrong[0].message}\n{advice}")
    return replace(check, findings=(finding, *check.findings))


def _remembered(folder: Path, spelling: str) -> Check | None:
    with suppress(OSError, ValueError, LookupError, TypeError):
        data = json.loads((folder / "check.json").read_bytes())
        if data["version"] == VERSION:
            return _renamed(Check.from_json(data), spelling)
    return None


def _renamed(check: Check, spelling: str) -> Check:
    """The same content may have been checked under another name."""
    old, new = (shlex.join(["hacklab", "check", name]) for name in (check.name, spelling))
    findings = (
        replace(each, message=each.message.replace(old, new), replay=each.replay.replace(old, new))
        for each in check.findings
    )
    return replace(check, name=spelling, findings=tuple(findings))


def remember(folder: Path, check: Check) -> None:
    with suppress(OSError):
        document = {"version": VERSION, **check.to_json()}
        write_bytes(folder / "check.json", json.dumps(document, indent=1).encode())


def folder_for(context: LabContext, patched: Patched, track: str | None, seed: int = 0) -> Path:
    options = sorted(patched.header.options.items())
    facts = (
        tree_id(patched.tree),
        patched.base.id,
        patched.base.other,
        options,
        track or MAIN_TRACK,
    )
    return context.state / "checks" / content_id(*facts, __version__, seed)
