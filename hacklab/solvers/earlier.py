"""Earlier bases, on which old hacks stay runnable.

The package carries each released base as `released/ID.patch`, a reverse patch from the base that
its header names. A lab also remembers every base that a hack of its own was saved on.

A maintainer records a released base with `python -m hacklab.solvers.earlier OLD/base_solver`.
"""

import io
import re
import sys
import zipfile
from collections.abc import Mapping
from pathlib import Path

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HacklabError
from hacklab.solvers.base import Base, shipped_base
from hacklab.solvers.diff_applier import apply_diff
from hacklab.solvers.diff_writer import write_diff
from hacklab.solvers.hack import make_hack, read_hack
from hacklab.solvers.header import Header

RELEASED = Path(__file__).with_name("released")


class Bases:
    """Today's base, and every earlier one that can be had by its id."""

    def __init__(self, today: Base, remembered: Path, released: Path = RELEASED) -> None:
        self.today, self._remembered, self._released = today, remembered, released

    def find(self, base_id: str) -> Base | None:
        if base_id == self.today.id:
            return self.today
        if not re.fullmatch(r"[0-9a-f]{16}", base_id):
            return None
        base = self._from_lab(base_id) or self._from_package(base_id)
        return base if base and base.id == base_id else None

    def remember(self, base: Base) -> None:
        file = self._remembered / f"{base.id}.zip"
        if not file.exists():
            write_bytes(file, _zipped(base.tree))

    def _from_lab(self, base_id: str) -> Base | None:
        try:
            with zipfile.ZipFile(self._remembered / f"{base_id}.zip") as archive:
                tree = {path: archive.read(path) for path in archive.namelist()}
        except (OSError, zipfile.BadZipFile):
            return None
        inside = all(".." not in path.split("/") and path[0] != "/" for path in tree)
        # A lab that changes over to another solver cannot build the trees of the first.
        return Base(tree, self.today.other) if inside and tree.keys() & self.today.tree else None

    def _from_package(self, base_id: str) -> Base | None:
        file = self._released / f"{base_id}.patch"
        if self.today.other or not file.is_file():
            return None
        reverse = read_hack(file)
        later = self.find(reverse.header.base)
        return later and Base(apply_diff(reverse.files, later.tree, later.root, file))


def record_release(old: Base, today: Base, released: Path = RELEASED) -> Path:
    """Write the reverse patch that turns today's base into `old`."""
    if old.id == today.id:
        raise HacklabError("that is today's base.", "Name the base_solver of the last release.")
    file = released / f"{old.id}.patch"
    header = Header(title="Back to an earlier base", base=today.id)
    write_bytes(file, make_hack(header, write_diff(today.tree, old.tree), file).data)
    return file


def _zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in files.items():
            archive.writestr(path, data)
    return buffer.getvalue()


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1], "__init__.py").is_file():
        sys.exit("usage: python -m hacklab.solvers.earlier LAST_RELEASE/base_solver")
    try:
        print(record_release(shipped_base(Path(sys.argv[1])), shipped_base()))
    except HacklabError as error:
        sys.exit(str(error))
