"""What a lab remembers of its hacks: their bases, their revisions, and those that were deleted."""

import shutil
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from datetime import datetime
from functools import cached_property
from pathlib import Path

from hacklab.common.atomic import replacing
from hacklab.common.errors import HacklabError, InputError
from hacklab.hacks.base import Base
from hacklab.hacks.hack import Hack, parse_hack
from hacklab.hacks.old_bases import Bases, unzipped
from hacklab.hacks.patched import Patched, apply_hack
from hacklab.hacks.storage.checkout import update_checkout
from hacklab.hacks.storage.git import has_git, require_git
from hacklab.hacks.storage.old_folders import OldFolders
from hacklab.hacks.storage.repository import (
    DELETED,
    REPOSITORY,
    REVISIONS,
    Repository,
    Revision,
    Snapshot,
)

SET_ASIDE = "set-aside"


class History:
    """`state` is the lab's `.hacklab/`. Callers hold `locked` while they change anything."""

    def __init__(
        self, state: Path, bases: Bases, locked: Callable[[], AbstractContextManager[None]]
    ) -> None:
        self._state, self._bases, self._locked = state, bases, locked
        self._old, self._unimported = OldFolders(state), Repository(state / REPOSITORY)

    def remember(self, base: Base) -> None:
        if has_git():
            self._repository.keep_base(base)

    def show_in(self, folder: Path, name: str, patched: Patched, *, is_new: bool = False) -> None:
        """Make the work tree in `folder`, which holds `patched`, a checkout of its branch."""
        if is_new or not self._repository.ends_on(name, patched.base):
            self._repository.start_from(name, _snapshot(patched))
        update_checkout(folder, name, patched, self._repository)

    # Revisions

    def has_revisions(self, name: str) -> bool:
        return name in self._repository.names(REVISIONS)

    def revisions(self, name: str) -> list[Revision]:
        return self._repository.read(self._repository.numbers(REVISIONS, name))

    def read(self, name: str, number: int) -> Hack:
        known = self._repository.numbers(REVISIONS, name)
        if number not in known:
            raise InputError(
                f"{name} has no revision {number}.",
                f"Its newest is {max(known)}." if known else "It gets its first when it is run.",
            )
        (revision,) = self._repository.read({number: known[number]})
        return parse_hack(revision.data, Path(f"{name}@{number}"))

    def record(self, name: str, hack: Hack) -> int:
        """The number of the revision that does what `hack` does, a new one if need be."""
        repository = self._repository
        if number := repository.revision_with(name, hack.effect):
            return number
        number = 1 + max(repository.numbers(REVISIONS, name), default=0)
        self._add(repository, name, Revision(number, datetime.now(), hack.data))
        return number

    def copy(self, name: str, to: str) -> None:
        self._repository.copy_history(name, to)

    # Deleted hacks

    def deleted(self) -> set[str]:
        """Needs no git, since lists ask."""
        return self._unimported.names(DELETED) | {old.name for old in self._old.deleted()}

    def set_aside(self, name: str, work: Path, data: bytes | None = None) -> Path:
        """Move a work tree out of the way, and say where to. `data` is a deleted hack's file."""
        repository = self._unimported if data is None else self._repository
        place = self._free_place(name)
        if data is not None:
            repository.add_deleted(name, int(place.name), data, self._bases.today)
        if work.exists():
            place.parent.mkdir(parents=True, exist_ok=True)
            work.rename(place)
        return place

    def last_deleted(self, name: str) -> tuple[bytes, Path]:
        """The file of the last hack of this name that was deleted, and where its work tree is."""
        tags = self._repository.numbers(DELETED, name)
        (last,) = self._repository.read({max(tags): tags[max(tags)]})
        return last.data, self._state / SET_ASIDE / name / str(last.number)

    def forget_last_deleted(self, name: str) -> None:
        tags = self._repository.numbers(DELETED, name)
        self._repository.drop(tags[max(tags)])

    def _free_place(self, name: str) -> Path:
        folder = self._state / SET_ASIDE / name
        taken = [int(each.name) for each in folder.glob("*") if each.name.isdecimal()]
        return folder / str(1 + max([0, *taken, *self._unimported.numbers(DELETED, name)]))

    def _add(self, repository: Repository, name: str, revision: Revision) -> None:
        """A revision that cannot be applied keeps its number and its file all the same."""
        today = self._bases.today
        effect, source = "unreadable", Snapshot(today, today.tree)
        with suppress(HacklabError):
            hack = parse_hack(revision.data, Path(name))
            effect = hack.effect
            source = _snapshot(apply_hack(name, hack, self._bases))
            repository.keep_base(self._bases.find(hack.header.base) or today)
        repository.add_revision(name, revision, effect, source)

    @cached_property
    def _repository(self) -> Repository:
        """With all that release 0.1.0 kept in plain folders."""
        require_git()
        if self._old.has_more():
            with self._locked():
                self._import(self._unimported)
        return self._unimported

    def _import(self, repository: Repository) -> None:
        for old in self._old.bases():
            if tree := unzipped(old.file):
                repository.keep_base(Base(tree))
            self._old.mark_imported(old)
        for old in self._old.revisions():
            data, taken = old.file.read_bytes(), repository.numbers(REVISIONS, old.name)
            if old.number not in taken or repository.read({0: taken[old.number]})[0].data != data:
                number = 1 + max(taken) if old.number in taken else old.number
                saved = datetime.fromtimestamp(old.file.stat().st_mtime)
                self._add(repository, old.name, Revision(number, saved, data))
            self._old.mark_imported(old)
        for old in self._old.deleted():
            place, work = self._free_place(old.name), old.file.with_name("work")
            if work.is_dir():
                with replacing(place) as draft:
                    shutil.copytree(work, draft, symlinks=True)
            data = old.file.read_bytes()
            repository.add_deleted(old.name, int(place.name), data, self._bases.today)
            self._old.mark_imported(old)


def _snapshot(patched: Patched) -> Snapshot:
    return Snapshot(patched.base, patched.tree, patched.header.title, patched.header.author)
