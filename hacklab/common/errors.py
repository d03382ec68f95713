"""Errors that reach the user as one message, never as a traceback."""

from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches
from pathlib import Path


class HacklabError(Exception):
    """A cause and a way out, with the file and line where there is one."""

    exit_code = 2

    def __init__(
        self, cause: str, remedy: str = "", path: Path | str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause, remedy, path, line)
        self.cause, self.remedy, self.path, self.line = cause, remedy, path, line

    def __str__(self) -> str:
        place = [str(self.path)] if self.path else []
        if self.line:
            place.append(f"line {self.line}")
        problem = f"{', '.join(place)}: {self.cause}" if place else self.cause
        return f"{problem}\n{self.remedy}" if self.remedy else problem


class InputError(HacklabError):
    """Bad usage, or a file that cannot be read."""


class HackError(HacklabError):
    """A hack that does not apply, merge or build."""

    exit_code = 1


class MachineError(HacklabError):
    """The machine failed, as a full disk does. It is never stored as a fact about a solver."""


class Cancelled(Exception):
    """The user stopped the work. Whatever was under way counts for nothing."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest real one, or those that tie for it."""
    names = sorted(known)
    if close := get_close_matches(name, names):
        likeness = {each: SequenceMatcher(None, each, name).ratio() for each in close}
        nearest = sorted(each for each in close if likeness[each] == likeness[close[0]])
        remedy = f"Did you mean {' or '.join(map(repr, nearest))}?"
    else:
        remedy = f"Choose from: {', '.join(names)}." if names else ""
    return InputError(f"there is no {kind} called {name!r}.", remedy)
