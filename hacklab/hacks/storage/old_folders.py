"""Lists what is yet to be imported from the folders in which release 0.1.0 kept a lab's history.

They are only ever read, so that release can still open the lab.
"""

import json
from pathlib import Path
from typing import NamedTuple

from hacklab.common.atomic import write_bytes
from hacklab.hacks.storage.repository import REPOSITORY


class OldFile(NamedTuple):
    name: str
    number: int
    file: Path


class OldFolders:
    def __init__(self, state: Path) -> None:
        # The list lies in the repository, so that a new repository imports everything again.
        self._state, self._list = state, state / REPOSITORY / "imported.json"

    def bases(self) -> list[OldFile]:
        return [OldFile(file.stem, 0, file) for file in self._waiting("bases/*.zip")]

    def revisions(self) -> list[OldFile]:
        files = (file for file in self._waiting("history/*/*.patch") if file.stem.isdecimal())
        return sorted(OldFile(file.parent.name, int(file.stem), file) for file in files)

    def deleted(self) -> list[OldFile]:
        files = (f for f in self._waiting("trash/*/*/hack.patch") if f.parent.name.isdecimal())
        return sorted(OldFile(file.parts[-3], int(file.parent.name), file) for file in files)

    def has_more(self) -> bool:
        return bool(self.bases() or self.revisions() or self.deleted())

    def mark_imported(self, old: OldFile) -> None:
        write_bytes(self._list, json.dumps([*self._imported(), self._key(old.file)]).encode())

    def _waiting(self, pattern: str) -> list[Path]:
        done = set(self._imported())
        files = self._state.glob(pattern)
        return [file for file in files if self._key(file) not in done and file.is_file()]

    def _imported(self) -> list[str]:
        return list(json.loads(self._list.read_bytes())) if self._list.exists() else []

    def _key(self, file: Path) -> str:
        return file.relative_to(self._state).as_posix()
