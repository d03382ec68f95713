"""Where a lab keeps its hacks, and the reading of one: always after picking up its edits."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HacklabError, unknown_name
from hacklab.common.folders import LAB_STATE, WORK_TREES
from hacklab.common.locks import Lock
from hacklab.hacks.hack import Hack, read_hack
from hacklab.hacks.old_bases import Bases
from hacklab.hacks.patched import Patched, apply_hack
from hacklab.hacks.spelling import is_file
from hacklab.hacks.storage.git import has_git, require_git
from hacklab.hacks.storage.history import History
from hacklab.hacks.storage.sync import pick_up
from hacklab.hacks.storage.work_tree import WorkTree


class HackStore:
    def __init__(
        self, lab_root: Path, bases: Bases, shipped: Path | None, notify: Callable[[str], object]
    ) -> None:
        self.bases, self._shipped, self.notify = bases, shipped, notify
        self._own, self._state = lab_root / "hacks", lab_root / LAB_STATE
        self._lock = Lock(self._state / "hacks.lock")
        self.history = History(self._state, bases, self.locked)

    def files(self) -> dict[str, Path]:
        """Each hack's file. A lab's own hides the shipped one of its name."""
        return {
            file.stem: file
            for folder in filter(None, (self._shipped, self._own))
            for file in folder.glob("[!.]*.patch")
        }

    def file(self, name: str) -> Path:
        files = self.files()
        if name not in files:
            raise unknown_name("hack", name, files)
        return files[name]

    def knows(self, name: str) -> bool:
        """Whether this is a hack's name, or a file's path."""
        return name in self.files() or is_file(name)

    def is_shipped(self, name: str) -> bool:
        return (
            self._shipped is not None and self.files().get(name) == self._shipped / f"{name}.patch"
        )

    def own_file(self, name: str) -> Path:
        return self._own / f"{name}.patch"

    def work_tree(self, name: str) -> WorkTree:
        return WorkTree(self._state / WORK_TREES / name)

    def deleted(self) -> list[str]:
        """Also the hacks whose file has gone from under their work tree."""
        folders = self._state.glob(f"{WORK_TREES}/*")
        checked_out = {folder.name for folder in folders if WorkTree(folder).exists()}
        return sorted(self.history.deleted() | (checked_out - self.files().keys()))

    def unused_name(self, wanted: str) -> str:
        names = (wanted if number == 1 else f"{wanted}-{number}" for number in count(1))
        taken = self.files()
        return next(n for n in names if n not in taken and not self.work_tree(n).folder.exists())

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Two hacklab processes can share a lab."""
        self._state.mkdir(parents=True, exist_ok=True)
        with self._lock.held():
            if not (ignored := self._state / ".gitignore").exists():
                write_bytes(ignored, b"*\n")  # The lab itself may be in the user's repository.
            yield

    def save(self, name: str, hack: Hack) -> Hack:
        """Write the lab's own file, so that a shipped one is never changed."""
        if base := self.bases.find(hack.header.base):
            self.history.remember(base)
        write_bytes(self.own_file(name).resolve(), hack.data)
        return read_hack(self.own_file(name))

    def record(self, name: str, hack: Hack) -> int:
        with self.locked():
            number = self.history.record(name, hack)
            work = self.work_tree(name)
            if work.exists() and (synced := work.synced(self.bases)):
                self._show_history(name, synced)
            return number

    def current(self, name: str) -> Hack:
        file = self.file(name)
        if not self.work_tree(name).exists():
            return read_hack(file)
        with self.locked():
            return self._pick_up(name, read_hack(self.file(name)))

    def check_out(self, name: str) -> Path:
        """Make the hack's work tree if it has none."""
        with self.locked():
            hack, work = self.current(name), self.work_tree(name)
            if not work.exists():
                require_git()
                patched = apply_hack(name, hack, self.bases)
                self.set_aside(name)
                work.write({}, patched, hack)
                self._show_history(name, patched, is_new=True)
            return work.folder

    def set_aside(self, name: str) -> Path:
        """Move the hack's work tree out of the way, if it has one, and say where to."""
        return self.history.set_aside(name, self.work_tree(name).folder)

    def delete(self, name: str) -> None:
        file = self.own_file(name)
        data = file.read_bytes() if file.is_file() else b""
        self.history.set_aside(name, self.work_tree(name).folder, data)
        file.unlink()

    def undelete(self, name: str) -> None:
        data, work = self.history.last_deleted(name)
        self.set_aside(name)
        write_bytes(self.own_file(name), data)
        if work.exists():
            self.work_tree(name).folder.parent.mkdir(exist_ok=True)
            work.rename(self.work_tree(name).folder)
        self.history.forget_last_deleted(name)

    def _show_history(self, name: str, patched: Patched, is_new: bool = False) -> None:
        """The hack itself needs none of this, so a fault here stops no command."""
        try:
            if has_git():
                self.history.show_in(self.work_tree(name).folder, name, patched, is_new=is_new)
        except HacklabError as error:
            self.notify(f"git may not show {name} as it is now. {error.path}: {error.cause}")

    def _pick_up(self, name: str, hack: Hack) -> Hack:
        """The file is written before the work tree, so a kill between the two loses nothing."""
        work = self.work_tree(name)
        synced = work.synced(self.bases)
        if synced is None:
            place = self.set_aside(name)
            self.notify(f"{name}'s work tree was of another base. It is now in {place}.")
            return hack
        edited, strays = work.read(synced)
        if strays and not synced.base.other:
            self.notify(f"{name} leaves out {', '.join(strays[:5])}: not source files.")
        file_changed = hack.effect != work.file_effect()
        if edited != synced.tree and not file_changed:
            # Saved on the base they were made on, edits go forward to a new base like any hack.
            synced = replace(synced, tree=edited)
            hack = self.save(name, _holding(hack, synced))
        filed = apply_hack(name, hack, self.bases)
        step = pick_up(synced, edited, filed, hack)
        if step.own:
            self._keep_both(name, hack, step.own, step.conflicting)
        elif file_changed and filed.tree not in (synced.tree, edited) and synced.diff:
            self.history.record(name, work.synced_hack())
        if step.result.tree != filed.tree:
            hack = self.save(name, _holding(hack, step.result))
        work.write(edited, step.result, hack)
        self._show_history(name, step.result)
        return hack

    def _keep_both(self, name: str, filed: Hack, own: Hack, conflicting: bool) -> None:
        both = f"{name}'s file and its work tree have both changed"
        if conflicting:
            copy = self.unused_name(f"{name}-mine")
            self.save(copy, own)
            self.notify(
                f"{both}, in the same lines. {name} is now what the file says, and your edits "
                f"are the hack {copy}. To join them: hacklab new NAME --from {name}+{copy}"
            )
        else:
            numbers = self.history.record(name, own), self.history.record(name, filed)
            self.notify(
                f"{both}, and are now merged. "
                f"Your edits alone are {name}@{numbers[0]}; the file's are {name}@{numbers[1]}."
            )


def _holding(hack: Hack, patched: Patched) -> Hack:
    return hack.with_diff(patched.diff, patched.base.id)
