"""The last check of each hack, kept by its content, so that an edit forgets it."""

import json
import shlex
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hacklab import __version__
from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HacklabError
from hacklab.lab.check.findings import Check
from hacklab.lab.home import Home
from hacklab.solvers.patched import Patched
from hacklab.solvers.tree import content_id, tree_id

VERSION = 1


def last_check(home: Home, spelling: str, track: str | None = None) -> Check | None:
    """None if the hack has not been checked as it is now. Nothing is built or run."""
    try:
        file = folder_for(home, home.shelf.patched(spelling), track) / "check.json"
        data = json.loads(file.read_bytes())
        return _renamed(Check.from_json(data), spelling) if data["version"] == VERSION else None
    except (HacklabError, OSError, ValueError, LookupError, TypeError):
        return None


def _renamed(check: Check, spelling: str) -> Check:
    """The same content may have been checked under another name."""
    old, new = (shlex.join(["hacklab", "check", name]) for name in (check.name, spelling))
    findings = (replace(each, replay=each.replay.replace(old, new, 1)) for each in check.findings)
    return replace(check, name=spelling, findings=tuple(findings))


def remember(folder: Path, check: Check) -> None:
    with suppress(OSError):
        document = {"version": VERSION, **check.to_json()}
        write_bytes(folder / "check.json", json.dumps(document, indent=1).encode())


def folder_for(home: Home, patched: Patched, track: str | None) -> Path:
    options = sorted(patched.header.options.items())
    facts = (tree_id(patched.tree), patched.base.id, patched.base.other, options, track or "sat")
    return home.state / "checks" / content_id(*facts, __version__)
