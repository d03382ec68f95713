"""Downloads the instances that a suite lists by address into the user's cache."""

import hashlib
import logging
import shlex
import time
from collections.abc import Callable, Sequence
from http import HTTPStatus
from urllib.parse import urlsplit

from hacklab.common.atomic import replacing
from hacklab.common.errors import InputError
from hacklab.common.locks import Lock
from hacklab.suites.fetch.download import (
    Patience,
    TransferError,
    Unreachable,
    download,
    is_offline,
    size_of,
)
from hacklab.suites.fetch.remote import Remote

PATIENCE = Patience(silence=20.0)
SECONDS_BETWEEN_LINES = 3.0

_NAMES_SHOWN = 3
_GONE = (HTTPStatus.NOT_FOUND, HTTPStatus.GONE)

log = logging.getLogger("hacklab")


def missing(remotes: Sequence[Remote]) -> list[Remote]:
    """The cache is checked on each use, since a file in it may have been damaged."""
    return [remote for remote in dict.fromkeys(remotes) if not remote.is_in(remote.path)]


def download_missing(
    remotes: Sequence[Remote], progress: Callable[[int, int], None] | None = None
) -> dict[Remote, InputError]:
    """Give the files that no mirror has. Being offline is an error instead, since it will pass."""
    if not (wanted := missing(remotes)):
        return {}
    if is_offline():
        raise _offline(wanted, "HACKLAB_OFFLINE forbids downloads.")
    downloads, failed = _Downloads(wanted, progress), {}
    for remote in wanted:
        try:
            downloads.fetch(remote)
        except InputError as error:
            failed[remote] = error
    if unreachable := [error for error in failed.values() if isinstance(error, Unreachable)]:
        raise _offline(list(failed), f"{_host(str(unreachable[0].path))}: {unreachable[0].cause}")
    return {
        remote: InputError(error.cause, _local_copy_advice(remote), error.path)
        for remote, error in failed.items()
    }


class _Downloads:
    def __init__(self, wanted: list[Remote], progress: Callable[[int, int], None] | None) -> None:
        self._count, self._progress = len(wanted), progress
        self._done, self._bytes = 0, 0
        self._down: dict[str, Unreachable] = {}
        """The servers that were given up, so that each further file does not wait for them."""
        amount = _amount(_sizes(wanted))
        files = "1 instance" if len(wanted) == 1 else f"{len(wanted)} instances"
        log.info("Downloading %s (%s) into %s.", files, amount, wanted[0].path.parents[1])
        self._said = time.monotonic()

    def fetch(self, remote: Remote) -> None:
        remote.path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with Lock(remote.path.with_name(".lock")).held():
                if not remote.is_in(remote.path):  # Another process may just have fetched it.
                    self._from_any_mirror(remote)
            self._bytes += remote.path.stat().st_size
        finally:
            self._done += 1

    def _from_any_mirror(self, remote: Remote) -> None:
        """Each attempt goes through the mirrors that may still have the file."""
        errors: dict[str, InputError] = {
            url: self._down[_host(url)] for url in remote.urls if _host(url) in self._down
        }
        hopeful = [url for url in remote.urls if url not in errors]

        def attempt() -> bool:
            for url in list(hopeful):
                try:
                    self._from_mirror(remote, url)
                    return True
                except InputError as error:
                    errors[url] = error
                    if not isinstance(error, TransferError) or error.status in _GONE:
                        hopeful.remove(url)
            if hopeful:
                raise errors[hopeful[0]]
            return False

        try:
            if PATIENCE.persist(attempt):
                return
        except TransferError:
            self._down |= {_host(u): e for u, e in errors.items() if isinstance(e, Unreachable)}
        # A server that answered tells more than one that did not.
        raise min(errors.values(), key=lambda error: isinstance(error, Unreachable))

    def _from_mirror(self, remote: Remote, url: str) -> None:
        # Mirrors may pack the file differently, so each resumes its own part.
        partial = remote.path.with_name(f".{hashlib.sha256(url.encode()).hexdigest()[:16]}.part")
        resumed = partial.exists()
        self._report(0)
        download(url, partial, PATIENCE, lambda received, _: self._report(received))
        if not remote.is_in(partial):
            partial.unlink()
            if resumed:  # The fault may have been in the part that we had.
                return self._from_mirror(remote, url)
            cause = "the file that came does not have the SHA-256 that the suite gives."
            raise InputError(cause, path=url)
        with replacing(remote.path) as draft:
            partial.replace(draft)
        return None

    def _report(self, received: int) -> None:
        if self._progress:
            self._progress(self._done, self._count)
        if time.monotonic() - self._said >= SECONDS_BETWEEN_LINES and self._bytes + received:
            self._said, size = time.monotonic(), _megabytes(self._bytes + received)
            log.info("%s so far, at file %d of %d.", size, self._done + 1, self._count)


def _sizes(remotes: Sequence[Remote]) -> list[int | None]:
    """Where the suite does not give a size, the first mirror that answers is asked."""
    silent: set[str] = set()

    def asked(remote: Remote) -> int | None:
        for url in remote.urls:
            try:
                if _host(url) not in silent and (size := size_of(url)):
                    return size
            except Unreachable:
                silent.add(_host(url))
        return None

    return [remote.size or asked(remote) for remote in remotes]


def _amount(sizes: Sequence[int | None]) -> str:
    if not any(sizes):
        return "size unknown"
    total = _megabytes(sum(filter(None, sizes)))
    return total if all(sizes) else f"at least {total}"


def _megabytes(size: int) -> str:
    return f"{size / 1e6:,.1f} MB" if size >= 100_000 else f"{max(1, round(size / 1e3))} kB"


def _host(url: str) -> str:
    return urlsplit(url).netloc


def _names(remotes: Sequence[Remote]) -> str:
    names = ", ".join(remote.name for remote in remotes[:_NAMES_SHOWN])
    more = len(remotes) - _NAMES_SHOWN
    return f"{names} and {more} more" if more > 0 else names


def _offline(remotes: Sequence[Remote], why: str) -> InputError:
    cause = f"the suite needs files that could not be downloaded: {_names(remotes)}.\n{why}"
    advice = _local_copy_advice(remotes[0])
    return InputError(cause, f"Once you are online, run the same command again. {advice}")


def _local_copy_advice(remote: Remote) -> str:
    command = f"hacklab fetch --suite {shlex.quote(remote.suite)} --from FOLDER"
    return f"If you have a local copy, point at its folder: `{command}`."
