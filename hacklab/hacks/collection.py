"""A lab's hacks, shipped and own, and all that a student does with them short of running them."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from hacklab.common import folders
from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HacklabError, InputError, unknown_name
from hacklab.solvers.base import Base, OtherBase, other_base, shipped_base
from hacklab.solvers.earlier import RELEASED, Bases
from hacklab.solvers.hack import make_hack, read_hack
from hacklab.solvers.hack_store import HackStore
from hacklab.solvers.header import Header
from hacklab.solvers.history import Revision
from hacklab.solvers.patched import Patched, apply_hack, merged_forward
from hacklab.solvers.spelling import BASE, check_name
from hacklab.solvers.stacking import conflict_error, stacked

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


class Shelf:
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
        self._bases = Bases(self.base, self.root / folders.LAB_STATE / "bases", released)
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
        return patched

    def pin(self, patched: Patched) -> tuple[str, ...]:
        """Record each of its hacks as a revision, and return their lasting names."""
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
        with self._store.locked():
            self._claim(name)
            start = stacked(source or BASE, self._store)
            if start.base is not self.base:
                start = merged_forward(start, self.base)
            given = {key: value for key, value in vars(header or Header()).items() if value}
            header = replace(replace(start.header, **given), base=self.base.id)
            self._store.set_aside(name)
            self._store.save(name, make_hack(header, start.diff, self._store.own_file(name)))
            for path in dict.fromkeys(conflict.path for conflict in start.conflicts):
                self.notify(f"{path} has conflicts to resolve, between <<<<<<< and >>>>>>>.")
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
            store.set_aside(new_name)
            for revision in store.history(name).revisions():
                store.history(new_name).record(read_hack(revision.path))
            if store.work_tree(name).folder.exists():
                store.work_tree(name).folder.rename(store.work_tree(new_name).folder)
            file.rename(store.own_file(new_name))

    def delete(self, name: str) -> None:
        """Move a hack and its work tree to the trash. Its revisions stay addressable."""
        with self._store.locked():
            with suppress(HacklabError):
                self._store.current(name)
            self._store.set_aside(name, self._own_file(name, "Only a lab's own hacks can go."))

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
                return
            files = (store.trash() / name).glob("*/hack.patch")
            last = max(files, key=lambda file: int(file.parent.name))
            store.set_aside(name)
            write_bytes(file, last.read_bytes())
            if last.with_name("work").exists():
                last.with_name("work").rename(work.folder)
            last.unlink()

    def revisions(self, name: str) -> list[Revision]:
        return self._store.history(name).revisions()

    def revert(self, name: str, number: int) -> int:
        """Go back to a revision, keeping today's prose. Returns the number of what was left."""
        store = self._store
        with store.locked():
            old, now = store.history(name).read(number), store.current(name)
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


def _name_from(file: Path) -> str:
    name = re.sub(r"\W+", "-", re.sub(r"^\d{4}-", "", file.stem)).strip("-")[:50] or "imported"
    return f"my-{name}" if name.lower() in RESERVED else name
