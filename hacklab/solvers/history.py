"""A hack's revisions: numbered copies of its file, which are never changed or removed."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HacklabError, InputError
from hacklab.solvers.hack import Hack, read_hack


@dataclass(frozen=True)
class Revision:
    number: int
    saved: datetime
    path: Path


@dataclass(frozen=True)
class History:
    folder: Path

    def revisions(self) -> list[Revision]:
        files = [file for file in self.folder.glob("*.patch") if file.stem.isdecimal()]
        return [
            Revision(int(file.stem), datetime.fromtimestamp(file.stat().st_mtime), file)
            for file in sorted(files, key=lambda file: int(file.stem))
        ]

    def read(self, number: int) -> Hack:
        known = {revision.number: revision.path for revision in self.revisions()}
        if number not in known:
            raise InputError(
                f"{self.folder.name} has no revision {number}.",
                f"Its newest is {max(known)}." if known else "It gets its first when it is run.",
            )
        return read_hack(known[number])

    def number_of(self, hack: Hack) -> int | None:
        """The revision that does what `hack` does."""
        for revision in reversed(self.revisions()):
            try:
                if read_hack(revision.path).effect == hack.effect:
                    return revision.number
            except HacklabError:
                continue
        return None

    def record(self, hack: Hack) -> int:
        number = self.number_of(hack)
        if number is None:
            number = 1 + max((revision.number for revision in self.revisions()), default=0)
            write_bytes(self.folder / f"{number}.patch", hack.data)
        return number
