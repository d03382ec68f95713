"""Fills the cache of downloads from files that the user already has."""

import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from hacklab.common.atomic import replacing
from hacklab.common.errors import InputError
from hacklab.suites.fetch.mirrors import missing
from hacklab.suites.fetch.remote import Remote, sha256_of


def copy_missing(
    remotes: Sequence[Remote], source: Path, progress: Callable[[int, int], None]
) -> dict[Remote, InputError]:
    """Copy from the folder or file `source`, and give the instances that are not there."""
    if not source.exists():
        raise InputError("there is no such folder.", "Check the path.", source)
    files = [source] if source.is_file() else sorted(filter(Path.is_file, source.rglob("*")))

    @cache
    def by_hash() -> dict[str, Path]:
        found = {}
        for file in files:
            with suppress(InputError):
                found[sha256_of(file)] = file
        return found

    wanted, failed = missing(remotes), {}
    for done, remote in enumerate(wanted):
        progress(done, len(wanted))
        # Unpacking every file would take long, so only those with a likely name are unpacked.
        stem = remote.name.lower().partition(".")[0]
        likely = [file for file in files if stem in file.name.lower() or file == source]
        if file := next(filter(remote.is_in, likely), None) or by_hash().get(remote.sha256):
            with replacing(remote.path) as draft:
                shutil.copyfile(file, draft)
        else:
            cause = f"no file here has the hash of {remote.name}."
            failed[remote] = InputError(cause, f"It is at {remote.urls[0]}", source)
    return failed
