"""Finds the hack among all that one student handed in, or the reason why there is none."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from hacklab.common.errors import HacklabError, InputError
from hacklab.hacks.hack import read_hack
from hacklab.hacks.hand_ins import names
from hacklab.hacks.hand_ins.archives import FOR_A_STUDENT, unpack

MOST_ARCHIVES = 8  # those inside others included
MOST_LISTED = 3


@dataclass(frozen=True)
class HandIn:
    student: str
    """A short name. With several hacks of one student, the file's name follows: `ada/second`."""
    spelling: str
    """The path of the hack's file; if there is none, that of what was handed in."""
    problem: str = ""
    """Why there is no hack."""
    skipped: tuple[str, ...] = ()
    """What was not unpacked from the student's archives, being a link or an unsafe path."""


def hand_ins_among(entries: list[Path], store: Path) -> list[HandIn]:
    """At least one, each named by its file. Archives are unpacked into `store`."""
    return _Search(store).hand_ins(entries)


def entries_of(folder: Path) -> list[Path]:
    return sorted(each for each in folder.iterdir() if not names.is_litter(each.name))


def is_package(folder: Path) -> bool:
    """As `hacklab export` writes one."""
    return (folder / "run.sh").is_file() and any(folder.glob("*.diff"))


class _Search:
    def __init__(self, store: Path) -> None:
        self._store, self._archives = store, 0
        self._problems: list[str] = []
        self._skipped: list[str] = []

    def hand_ins(self, entries: list[Path]) -> list[HandIn]:
        files = [found for entry in entries for found in self._files(entry, entry.parent)]
        hacks = [each for each in files if names.is_hack_name(each[1].name) or holds_diff(each[1])]
        skipped = tuple(self._skipped)
        if not hacks:
            return [HandIn("", _shown(entries[0], self._store), self._why_none(files), skipped)]
        hacks = _without_copies(hacks)
        stems = Counter(names.without_ending(file.name) for _, file in hacks)
        found = []
        for inner, file in hacks:
            stem = names.without_ending(file.name)
            name = stem if stems[stem] == 1 else "/".join(inner.parts[1:][-2:]) or file.name
            found.append(HandIn(names.shortened(name), _shown(file, self._store), skipped=skipped))
        return found

    def _files(self, path: Path, root: Path) -> Iterator[tuple[Path, Path]]:
        """Each file, with its path from `root` first."""
        try:
            if path.is_symlink() and path.parent != root:  # It may lead to another's work.
                self._skipped.append(path.name)
            elif path.is_dir():
                for entry in entries_of(path):
                    yield from self._files(entry, root)
            elif names.is_archive_name(path.name):
                yield from self._unpacked(path)
            elif path.is_file():
                yield path.relative_to(root), path
        except OSError as error:
            self._problems.append(f"{path.name} cannot be read: {error.strerror}.")
        except InputError as error:
            self._problems.append(f"{path.name}: {error.cause}")

    def _unpacked(self, archive: Path) -> Iterator[tuple[Path, Path]]:
        self._archives += 1
        if self._archives > MOST_ARCHIVES:
            raise InputError(f"a hand-in may hold no more than {MOST_ARCHIVES} archives.")
        folder, skipped = unpack(archive, self._store, FOR_A_STUDENT)
        self._skipped += skipped
        return self._files(folder, folder.parent)

    def _why_none(self, files: list[tuple[Path, Path]]) -> str:
        if self._problems:
            return self._problems[0]
        others = [names.shortened(file.name) for _, file in files]
        if not others:
            unsafe = "It holds only links or paths that lead out of it, which are not followed."
            return unsafe if self._skipped else "Nothing was handed in."
        more = f" and {len(others) - MOST_LISTED} more" if others[MOST_LISTED:] else ""
        return f"There is no diff in what was handed in: {', '.join(others[:MOST_LISTED])}{more}."


def holds_diff(file: Path) -> bool:
    """For `hack.patch.txt` and the like. One that is called a patch counts even if it is bad."""
    if not (names.may_hold_a_diff(file.name) and file.is_file()):
        return False
    with suppress(HacklabError):
        return bool(read_hack(file).files)
    return names.is_hack_name(file.stem)


def _without_copies(hacks: list[tuple[Path, Path]]) -> list[tuple[Path, Path]]:
    """A hack that comes both as a file and in its exported package counts once, as the file."""
    loose = [each for each in hacks if not is_package(each[1].parent)]
    known = {_diff_of(file) for _, file in loose}
    return [each for each in hacks if each in loose or _diff_of(each[1]) not in known]


def _diff_of(file: Path) -> bytes | Path:
    with suppress(HacklabError):
        return read_hack(file).diff
    return file


def _shown(path: Path, store: Path) -> str:
    """As the teacher typed it, or for an unpacked file from the working directory."""
    is_near = path.is_relative_to(store) and path.is_relative_to(Path.cwd())
    return str(path.relative_to(Path.cwd()) if is_near else path)
