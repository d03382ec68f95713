"""A hack's files, for an editor of our own: reading, saving, and finding one's way about."""

import re
from collections.abc import Iterator
from threading import Event
from typing import NamedTuple

from hacklab.code_help.draft import Draft
from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HacklabError, InputError
from hacklab.common.folders import LAB_STATE, WORK_TREES
from hacklab.formats.text import decode
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.diff.merge import first_marker
from hacklab.hacks.tree import source_files
from hacklab.lab.editor import STARTING_POINTS
from hacklab.solvers.resolver import solver_for

USUAL_PLACES = {
    "Branching": "pick_variable",
    "Phases": "pick_phase",
    "Restarts": "should_restart",
    "Reduction": "usefulness",
    "Analysis": "analyze",
    "Minimisation": "minimize",
    "Search loop": "search",
    "Solver's fields": "State",
    "Options": "Options",
}
_DEFINITION = re.compile(r"(?:def|class) (\w+)|\w[\w<>*& ]* [*&]?\w+::(\w+) ?\(")
# The files that hacks change most, in the order in which a search meets them.
SEARCH_FILES = (
    *("search", "state", "branch", "phase", "restart", "reduce", "analyze", "minimize"),
    *("propagate", "trail", "clause", "clauses", "options", "counters"),
)
_NOT_THE_SOLVER = ("base_solver/build/", "base_solver/native/")
_CORE = "base_solver/core/"
_IN_WORK_TREE = re.compile(rf"{re.escape(LAB_STATE)}/{WORK_TREES}/([^/]+)/(.+)")


class Spot(NamedTuple):
    label: str
    path: str
    line: int


class Editing:
    """What the hack was before is recorded as a revision, so one can always go back to it."""

    def __init__(self, collection: HackCollection, name: str) -> None:
        self.name, self._collection = name, collection
        self._folder = collection.work_tree(name)
        self._seen: dict[str, bytes] = {}
        if (patched := collection.patched(name)).diff:
            collection.pin(patched)
        self._base = patched.base.tree

    def files(self) -> list[str]:
        """The search's own come first."""
        paths = [path for path, _ in source_files(self._folder)]
        wanted = (p for p in paths if not p.startswith(_NOT_THE_SOLVER) and "/__" not in p)
        first = {f"{_CORE}{name}.py": place for place, name in enumerate(SEARCH_FILES)}
        return sorted(wanted, key=lambda p: (first.get(p, len(first)), not p.startswith(_CORE), p))

    def draft(self, path: str, text: str) -> Draft:
        return Draft(self._folder, path, text)

    def original(self, path: str) -> bytes:
        """The file as the base has it."""
        return self._base.get(path, b"")

    def build(self, cancel: Event) -> None:
        """Of the hack as it is saved. Unlike a run, this records no revision."""
        solver_for(self._collection.patched(self.name), cancel=cancel)

    def sizes(self) -> dict[str, int]:
        """Of each changed file, as saved."""
        return self._collection.patched(self.name).sizes

    def start(self) -> Spot:
        """A conflict, or the first change in the file with the most, or else the search."""
        patched, files = self._collection.patched(self.name), self.files()
        for path in patched.sizes:
            if line := first_marker(patched.tree.get(path, b"")):
                return Spot("", path, line)
        for path in sorted(patched.sizes, key=lambda path: -patched.sizes[path]):
            if path in patched.tree:
                return Spot("", path, min(patched.own_lines.get(path) or [1]))
        usual = [path for name in STARTING_POINTS for path in files if path.endswith(f"/{name}")]
        path = [*usual, *files][0]
        lines = enumerate(patched.tree.get(path, b"").decode(errors="replace").split("\n"), 1)
        return Spot("", path, next((n for n, line in lines if _DEFINITION.match(line)), 1))

    def read(self, path: str) -> str:
        self._seen[path] = (self._folder / path).read_bytes()
        if b"\0" in self._seen[path] and not path.endswith(".py"):
            raise InputError("this is not a text file.", "Open another.", path)
        return decode(self._seen[path], self._folder / path)

    def write(self, path: str, text: str) -> None:
        """What another program has saved there since `read` is kept beside it."""
        file = self._folder / path
        if file.exists() and (theirs := file.read_bytes()) != self._seen.get(path):
            kept = file.with_name(f"{file.name}.{file.stat().st_mtime_ns // 10**9}.bak")
            write_bytes(kept, theirs)
            self._collection.notify(f"Another program changed {path} too. Its version is in {kept}")
        data = text.encode(errors="replace")
        write_bytes(file, data)
        self._seen[path] = data

    def places(self) -> list[Spot]:
        """The usual places for a hack, then every function and class."""
        defined = [
            line._replace(label=found[1] or found[2])
            for line in self.lines()
            if (found := _DEFINITION.match(line.label))
        ]
        first = {spot.label: spot for spot in reversed(defined)}
        usual = {topic: first[name] for topic, name in USUAL_PLACES.items() if name in first}
        return [
            *(at._replace(label=f"{topic}: {at.label}") for topic, at in usual.items()),
            *defined,
        ]

    def lines(self) -> Iterator[Spot]:
        for path in self.files():
            text = (self._folder / path).read_text(encoding="utf-8", errors="replace")
            yield from (Spot(line, path, n) for n, line in enumerate(text.split("\n"), 1) if line)


def spot_of(error: HacklabError) -> Spot | None:
    """The line of a work tree that a build error names, labelled with the hack."""
    found = _IN_WORK_TREE.search(str(error.path))
    return Spot(found[1], found[2], error.line or 1) if found else None
