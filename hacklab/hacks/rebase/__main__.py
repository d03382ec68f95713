"""For maintainers: `python -m hacklab.hacks.rebase` moves the shipped hacks onto a changed base.

It rewrites each `hacks/NAME.patch` of the checkout. The base that a hack was written for is the
released one that its header names, or else the latest in the checkout's history that it fits.
"""

import io
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import HackError, HacklabError
from hacklab.common.folders import BASE_SOURCE, LAB_STATE
from hacklab.hacks.base import ROOT, Base, shipped_base
from hacklab.hacks.hack import Hack, read_hack
from hacklab.hacks.old_bases import Bases
from hacklab.hacks.patched import Patched, applied_to, moved_to


def rebase_shipped(checkout: Path) -> Iterator[Patched]:
    """Rewrite each hack, with any conflicts between markers, and yield it."""
    bases = Bases(shipped_base(checkout / ROOT), checkout / LAB_STATE)
    for file in sorted(checkout.glob("hacks/*.patch")):
        hack = read_hack(file)
        moved = moved_to(bases.today, _as_written(hack, bases, checkout))
        write_bytes(file, hack.with_diff(moved.diff, bases.today.id).data)
        yield moved


def _as_written(hack: Hack, bases: Bases, checkout: Path) -> Patched:
    if named := bases.find(hack.header.base):
        return applied_to(named, hack.path.stem, hack)
    for commit in _git(checkout, "rev-list", "HEAD", "--", ROOT).decode().split():
        with suppress(HackError):
            return applied_to(_base_at(checkout, commit), hack.path.stem, hack)
    return applied_to(bases.today, hack.path.stem, hack)


@cache
def _base_at(checkout: Path, commit: str) -> Base:
    with tarfile.open(fileobj=io.BytesIO(_git(checkout, "archive", commit, ROOT))) as archive:
        files = ((member.name, archive.extractfile(member)) for member in archive)
        return Base({path: file.read() for path, file in files if file})


def _git(checkout: Path, *arguments: str) -> bytes:
    return subprocess.run(["git", *arguments], cwd=checkout, capture_output=True).stdout


def main() -> int:
    if sys.argv[1:]:
        sys.exit(__doc__)
    try:
        moved = list(rebase_shipped(BASE_SOURCE.parent))
    except HacklabError as error:
        sys.exit(str(error))
    for hack in moved:
        if hack.conflicts:
            files = ", ".join(dict.fromkeys(conflict.path for conflict in hack.conflicts))
            print(f"{hack.name} has conflicts in {files}. Run `hacklab edit {hack.name}`.")
        elif hack.doubt:
            print(f"{hack.name} merged, but check that its search is the same: {hack.doubt}.")
    print(f"{sum(not hack.doubt for hack in moved)} of {len(moved)} hacks need no more work.")
    return 1 if any(hack.doubt for hack in moved) else 0


if __name__ == "__main__":
    sys.exit(main())
