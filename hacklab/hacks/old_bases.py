"""Earlier bases, on which old hacks stay runnable.

The package carries each released base whole, as `released/ID.zip`, so that no change to today's
base can lose one, and that release's shipped hacks as `released/ID-hacks.zip`.
A lab also remembers every base that a hack of its own was saved on.

A maintainer records a released base with `python -m hacklab.hacks.old_bases OLD/base_solver`.
"""

import io
import re
import sys
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HacklabError
from hacklab.hacks.base import Base, shipped_base
from hacklab.hacks.hack import Hack, parse_hack
from hacklab.hacks.storage.repository import REPOSITORY, Repository
from hacklab.hacks.tree import Tree, is_source

RELEASED = Path(__file__).with_name("released")


class Bases:
    """Today's base, and every earlier one that can be had by its id."""

    def __init__(self, today: Base, state: Path, released: Path = RELEASED) -> None:
        """`state` is the lab's `.hacklab/`."""
        self.today, self._state, self._released = today, state, released
        self._found: dict[str, Base | None] = {today.id: today}

    def find(self, base_id: str) -> Base | None:
        if base_id not in self._found and re.fullmatch(r"[0-9a-f]{16}", base_id):
            # A lab that changes over to another solver cannot build the trees of the first.
            trees = (tree for tree in self._candidates(base_id) if tree.keys() & self.today.tree)
            bases = (Base(tree, self.today.other) for tree in trees)
            self._found[base_id] = next((base for base in bases if base.id == base_id), None)
        return self._found.get(base_id)

    def released(self) -> Iterator[Base]:
        ids = (file.stem for file in sorted(self._released.glob("*.zip")))
        return filter(None, map(self.find, ids))

    def shipped_with(self, base: Base, name: str) -> Hack | None:
        """A shipped hack as it was in the release that had this base."""
        file = self._released / f"{base.id}-hacks.zip"
        data = unzipped(file).get(f"{name}.patch")
        return None if data is None else parse_hack(data, file / f"{name}.patch")

    def _candidates(self, base_id: str) -> Iterator[Tree]:
        """Those that need no git come first."""
        if not self.today.other:
            yield unzipped(self._released / f"{base_id}.zip")
        yield unzipped(self._state / "bases" / f"{base_id}.zip")  # where release 0.1.0 kept them
        yield Repository(self._state / REPOSITORY).base_tree(base_id)


def record_release(base: Base, released: Path = RELEASED, hacks: Iterable[Path] = ()) -> Path:
    file = released / f"{base.id}.zip"
    write_bytes(file, _zipped(base.tree))
    if shipped := {hack.name: hack.read_bytes() for hack in sorted(hacks)}:
        write_bytes(released / f"{base.id}-hacks.zip", _zipped(shipped))
    return file


def unzipped(file: Path) -> Tree:
    """Empty if the archive is missing or damaged, or names a path outside itself."""
    try:
        with zipfile.ZipFile(file) as archive:
            tree = {path: archive.read(path) for path in archive.namelist()}
    except (OSError, zipfile.BadZipFile, zlib.error):
        return {}
    return tree if all(path[:1] != "/" and is_source(path) for path in tree) else {}


def _zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in files.items():  # ZipInfo has a fixed date, so the bytes repeat.
            archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def main() -> None:
    if len(sys.argv) != 2 or not Path(sys.argv[1], "__init__.py").is_file():
        sys.exit("usage: python -m hacklab.hacks.old_bases RELEASE/base_solver")
    try:
        source = Path(sys.argv[1]).resolve()
        print(record_release(shipped_base(source), hacks=source.parent.glob("hacks/*.patch")))
    except HacklabError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
