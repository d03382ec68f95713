"""A lab's hacks, shipped and own, and all that a student does with them short of running them."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from hacklab.common import folders
from hacklab.common.errors import HacklabError, InputError, unknown_name
from hacklab.hacks.base import Base, OtherBase, other_base, shipped_base
from hacklab.hacks.hack import make_hack, read_hack
from hacklab.hacks.header import Header
from hacklab.hacks.old_bases import RELEASED, Bases
from hacklab.hacks.patched import Patched, apply_hack, moved_to
from hacklab.hacks.spelling import BASE, check_name
from hacklab.hacks.stacking import conflict_error, stacked
from hacklab.hacks.storage.git import has_git, require_git
from hacklab.hacks.storage.repository import Revision
from hacklab.hacks.storage.store import HackStore

RESERVED = (BASE, "pysat", "minisat", "cadical", "picosat")


@dataclass(frozen=True)
class Entry:
    """A hack in a list. One that cannot be read or applied has a problem, and no size."""

    name: str
    path: Path
    shipped: bool
    header: Header
    size: int | None
    problem: HacklabError | None = None


class HackCollection:
    """`notify` hears of what was done unasked, such as a merge of two versions of a hack."""

    def __init__(
        self,
        lab_root: Path,
        base: Base | OtherBase | None = None,
        notify: Callable[[str], object] = lambda _: None,
        *,
        shipped: Path | None = None,
        released: Path = RELEASED,
    ) -> None:
        # One command reads a hack several times, and should say each thing once.
        self.root, self.notify = lab_root.absolute(), cache(notify)
        if isinstance(base, OtherBase):
            base = other_base(base, self.root)
        self.base = base or shipped_base()
        self._bases = Bases(self.base, self.root / folders.LAB_STATE, released)
        shipped = None if self.base.other else shipped or folders.shipped("hacks")
        self._store = HackStore(self.root, self._bases, shipped, self.notify)

    def names(self) -> list[str]:
        return sorted(self._store.files())

    def entries(self) -> list[Entry]:
        return [self.entry(name) for name in self.names()]

    def entry(self, name: str) -> Entry:
        header, size, problem = Header(), None, None
        try:
            if name == BASE:
                raise InputError("a hack cannot be called base.", "Rename its file.")
            hack = self._store.current(name)
            header = hack.header
            size = apply_hack(name, hack, self._bases).size
        except HacklabError as error:
            problem = error
        path = self._store.file(name)
        return Entry(name, path, path != self._store.own_file(name), header, size, problem)

    def patched(self, spelling: str) -> Patched:
        """The source that a spelling stands for: a hack, a revision, a file, a stack, the base."""
        patched = stacked(spelling, self._store)
        if patched.conflicts:
            raise conflict_error(patched, spelling)
        if patched.doubt:
            self.notify(_about_its_base(patched, self.base))
        return patched

    def pin(self, patched: Patched) -> tuple[str, ...]:
        """Record each of its hacks as a revision, and return their lasting names."""
        if not has_git():
            if set(patched.parts) & set(self.names()):
                self.notify("No revisions are recorded, since git is missing. Please install git.")
            return patched.parts
        return tuple(
            f"{part}@{self._store.record(part, hack)}" if part in self.names() else part
            for part, hack in patched.hacks.items()
        )

    def edited_file(self, name: str, path: str) -> Path | None:
        """Where a file of the hack lies in its work tree, if it has one."""
        file = self._store.work_tree(name).folder / path
        return file if name in self.names() and file.is_file() else None

    def earlier_base(self, patched: Patched) -> str | None:
        """The id of the base that its hacks were merged forward from, if there is one."""
        named = (hack.header.base for hack in patched.hacks.values())
        return next(
            (one for one in named if one != patched.base.id and self._bases.find(one)), None
        )

    def knows(self, name: str) -> bool:
        return self._store.knows(name)

    def new(self, name: str, source: str | None = None, header: Header | None = None) -> Path:
        """Start a hack from the base or from `source`, and return its work tree.

        What `header` leaves empty comes from `source`. Conflicts in `source` are left between
        markers, for the student to resolve.
        """
        require_git()
        with self._store.locked():
            self._claim(name)
            start = moved_to(self.base, stacked(source or BASE, self._store))
            given = {key: value for key, value in vars(header or Header()).items() if value}
            header = replace(replace(start.header, **given), base=self.base.id)
            self._store.set_aside(name)
            self._store.save(name, make_hack(header, start.diff, self._store.own_file(name)))
            for path in dict.fromkeys(conflict.path for conflict in start.conflicts):
                self.notify(f"{path} has conflicts to resolve, between <<<<<<< and >>>>>>>.")
            if start.doubt and not start.conflicts:
                self.notify(f"Make sure that {name} does what {source} did, since {start.doubt}.")
            return self.work_tree(name)

    def work_tree(self, name: str) -> Path:
        """The folder of plain files in which to edit a hack."""
        return self._store.check_out(name)

    def describe(self, name: str, header: Header) -> None:
        """Give a hack another title, author, idea, reference or options."""
        with self._store.locked():
            hack = self._store.current(name)
            header = replace(header, base=hack.header.base)
            self._store.save(name, make_hack(header, hack.diff, hack.path))

    def import_file(self, file: Path, name: str | None = None) -> str:
        """Take in someone else's hack in its clean form, and return its name here."""
        hack = read_hack(file)
        patched = apply_hack(file.stem, hack, self._bases)
        with self._store.locked():
            name = name or self._store.unused_name(_name_from(file))
            self._claim(name)
            self._store.set_aside(name)
            self._store.save(name, hack.with_diff(patched.diff, patched.base.id))
        return name

    def rename(self, name: str, new_name: str) -> None:
        """Its revisions come along, and stay under the old name too, which results may use."""
        store = self._store
        with store.locked():
            file = self._own_file(name, f"Copy it: hacklab new {new_name} --from {name}")
            self._claim(new_name)
            store.history.copy(name, new_name)
            store.set_aside(new_name)
            if store.work_tree(name).folder.exists():
                store.work_tree(name).folder.rename(store.work_tree(new_name).folder)
            file.rename(store.own_file(new_name))

    def delete(self, name: str) -> None:
        """Put a hack and its work tree away, for `restore`. Its revisions stay addressable."""
        with self._store.locked():
            with suppress(HacklabError):
                self._store.current(name)
            self._own_file(name, "Only a lab's own hacks can be deleted.")
            self._store.delete(name)

    def deleted(self) -> list[str]:
        """The names that `restore` takes."""
        return self._store.deleted()

    def restore(self, name: str) -> None:
        """Bring back a deleted hack, or one whose file has gone from under its work tree."""
        store = self._store
        with store.locked():
            file, work = store.own_file(name), store.work_tree(name)
            if name not in self.deleted():
                raise unknown_name("deleted hack", name, self.deleted())
            if file.exists():
                raise InputError(f"there is a hack called {name} again.", "Rename it first.", file)
            if name not in self.names() and work.exists():
                store.save(name, work.synced_hack())
            else:
                store.undelete(name)

    def revisions(self, name: str) -> list[Revision]:
        return self._store.history.revisions(name)

    def revert(self, name: str, number: int) -> int:
        """Go back to a revision, keeping today's prose. Returns the number of what was left."""
        store = self._store
        with store.locked():
            old, now = store.history.read(name, number), store.current(name)
            left = store.record(name, now)
            if old.header.options != now.header.options:
                now = make_hack(replace(now.header, options=old.header.options), b"", now.path)
            store.save(name, now.with_diff(old.diff, old.header.base))
            store.current(name)
            return left

    def _claim(self, name: str) -> None:
        check_name(name, "a hack", RESERVED)
        # Some file systems cannot tell names apart by letter case.
        for taken in self.names():
            if taken.casefold() == name.casefold():
                remedy = f"Choose another name, or change that one with `hacklab edit {taken}`."
                raise InputError(f"there is already a hack called {taken}.", remedy)

    def _own_file(self, name: str, remedy: str) -> Path:
        if (file := self._store.file(name)) != self._store.own_file(name):
            raise InputError(f"{name} comes with hacklab.", remedy)
        return file


def _about_its_base(patched: Patched, today: Base) -> str:
    if patched.base.id == today.id and len(patched.hacks) > 1:
        return (
            f"The parts of {patched.name} were written for different bases, and run on today's. "
            f"One of them may search differently there, since {patched.doubt}."
        )
    if patched.base.id == today.id:
        return f"{patched.name} runs on today's base, since on the earlier one {patched.doubt}."
    return (
        f"{patched.name} runs on the earlier base that it was written for, base@{patched.base.id}, "
        f"since in today's base {patched.doubt}.\n"
        f"To bring it to today's base: hacklab new NAME --from {patched.name}"
    )


def _name_from(file: Path) -> str:
    name = re.sub(r"\W+", "-", re.sub(r"^\d{4}-", "", file.stem)).strip("-")[:50] or "imported"
    return f"my-{name}" if name.lower() in RESERVED else name
