"""Fetches instances from the Global Benchmark Database into a lab, as a suite."""

import logging
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from hacklab.common.atomic import replacing, write_bytes
from hacklab.common.errors import InputError
from hacklab.common.locks import Lock
from hacklab.formats.fields import Fields, key_form
from hacklab.formats.yaml_file import dump_yaml, read_yaml
from hacklab.suites.fetch.download import Patience, TransferError, Unreachable, download
from hacklab.suites.fetch.gbd import SERVER, Address, addresses_of_list, addresses_of_query
from hacklab.suites.fetch.gbd_hash import gbd_hash
from hacklab.suites.fetch.gbd_metadata import Known, known_about
from hacklab.suites.file_formats import format_of
from hacklab.suites.labels import guess_family
from hacklab.suites.subset import new_suite_path
from hacklab.suites.suite_file import VERSION

FOLDER = "gbd"
"""Under a lab's `benchmarks/`. All fetched suites share it, so no file is fetched twice."""

_NAME_LENGTH = 150
_UNREACHABLE_IN_A_ROW = 3

log = logging.getLogger("hacklab")


@dataclass(frozen=True)
class FetchProgress:
    """`done` of `total` files are dealt with, and `received` of `size` bytes of the next."""

    done: int
    total: int
    received: int = 0
    size: int | None = None


@dataclass(frozen=True)
class Fetched:
    name: str
    path: Path
    """The suite file."""
    files: tuple[Path, ...]
    failed: tuple[InputError, ...]
    """The files that are not in the suite. Fetching again tries only these."""


def fetch(
    lab_root: Path,
    *,
    track: str | None = None,
    query: str | None = None,
    uri_list: Path | None = None,
    name: str | None = None,
    server: str = SERVER,
    patience: Patience | None = None,
    progress: Callable[[FetchProgress], None] = lambda _: None,
) -> Fetched:
    """Fetch a track, a query, both at once, or a list. `progress` may raise Cancelled."""
    if bool(uri_list) == bool(track or query):
        raise InputError("say what to fetch.", "Give a track or a query, or else a `.uri` list.")
    patience = patience or Patience()
    if track:
        query = f"track={track} and ({query})" if query else f"track={track}"
    asked = query or Path(uri_list or "").stem
    name = name or re.sub(r"\W+", "_", asked.removeprefix("track=")).strip("_")[:60] or FOLDER
    description = f"Fetched from the Global Benchmark Database: {asked}"
    path = _suite_path(name, lab_root, description)
    addresses = (
        addresses_of_list(uri_list, server)
        if uri_list
        else addresses_of_query(asked, server, patience)
    )
    files, failed = _fetch_all(addresses, path.parent / FOLDER, patience, progress)
    if not files:
        raise failed[0]
    report = FetchProgress(len(addresses), len(addresses))
    known = _metadata(addresses, patience, lambda: progress(report))
    _write_suite(path, description, files, known)
    return Fetched(name, path, tuple(files), tuple(failed))


def _suite_path(name: str, lab_root: Path, description: str) -> Path:
    """An existing suite is refused, unless an earlier fetch of the same thing wrote it."""
    path = new_suite_path(name, lab_root, overwrite=True)
    ours = path.exists() and read_yaml(path).text("description", "") == description.strip()
    return new_suite_path(name, lab_root, overwrite=ours)


def _metadata(
    addresses: list[Address], patience: Patience, alive: Callable[[], None]
) -> dict[str, Known]:
    """The instances are of use without it, so a failure is only a warning."""
    hashes = [address.hash for address in addresses]
    try:
        return known_about(hashes, addresses[0].server, patience, alive)
    except InputError as error:
        log.warning(
            "%s: %s So families are guessed from file names, and no results are known. "
            "The same command asks again.",
            error.path,
            error.cause,
        )
        return {}


def _write_suite(
    path: Path, description: str, files: list[Path], known: Mapping[str, Known]
) -> None:
    """What the user has changed in the suite file since the last fetch is kept."""
    old = read_yaml(path) if path.exists() else Fields()
    before = old.entries("instances")
    unlisted = {f"{FOLDER}/{file.name}": file for file in files}

    def labelled(file: Path) -> dict[str, str]:
        return _entry(file, known.get(file.name.partition("-")[0], Known()))

    entries: list[object] = []
    for entry in before:
        file = unlisted.pop(entry if isinstance(entry, str) else entry.text("path", ""), None)
        # An entry that still holds only our guess gets the database's labels.
        entries.append(labelled(file) if file and entry == _entry(file, Known()) else entry)
    entries += map(labelled, unlisted.values())
    if entries != before:
        head = {key: value for key, value in old.items() if key_form(key) != "instances"}
        head = head or {"version": VERSION, "description": description}
        write_bytes(path, dump_yaml({**head, "instances": entries}).encode())


def _entry(file: Path, known: Known) -> dict[str, str]:
    family = known.family or guess_family(file, file.parent)
    entry = {"path": f"{FOLDER}/{file.name}", "family": family}
    return entry | {"status": known.status} if known.status else entry


def _fetch_all(
    addresses: list[Address],
    folder: Path,
    patience: Patience,
    progress: Callable[[FetchProgress], None],
) -> tuple[list[Path], list[InputError]]:
    folder.mkdir(parents=True, exist_ok=True)
    files: list[Path] = []
    failed: list[InputError] = []
    unreachable = 0

    def report(received: int = 0, size: int | None = None) -> None:
        progress(FetchProgress(len(files) + len(failed), len(addresses), received, size))

    for address in addresses:
        report()
        # Once the network is plainly down, waiting for it again on each file helps nobody.
        down = unreachable >= _UNREACHABLE_IN_A_ROW
        try:
            if file := _stored(address, folder):
                files.append(file)
            elif down:
                failed.append(InputError("not tried.", "Run the same command again.", address.url))
            else:
                files.append(_fetch_one(address, folder, patience, report))
                unreachable = 0
        except InputError as error:
            unreachable = unreachable + 1 if isinstance(error, Unreachable) else 0
            failed.append(error)
    report()
    return files, failed


def _stored(address: Address, folder: Path) -> Path | None:
    """A file has its name only once its hash was found right."""
    return min(folder.glob(f"{address.hash}-*"), default=None)


def _fetch_one(
    address: Address, folder: Path, patience: Patience, report: Callable[[int, int | None], None]
) -> Path:
    partial = folder / f".{address.hash}.part"

    def attempt() -> Path:
        offered = download(address.url, partial, patience, report)
        _check_hash(partial, address)
        target = folder / _safe_name(address.hash, offered)
        with replacing(target) as draft:
            partial.replace(draft)
        return target

    with Lock(folder / f".{address.hash}.lock").held():
        return _stored(address, folder) or patience.persist(attempt)


def _check_hash(partial: Path, address: Address) -> None:
    try:
        if gbd_hash(partial) == address.hash:
            return
        cause = "the file that came does not have this hash."
    except InputError as error:
        cause = f"the file that came cannot be read: {error.cause}"
    partial.unlink()
    raise TransferError(cause, "Try again later.", address.url)


def _safe_name(gbd_id: str, offered: str) -> str:
    name = re.sub(r"[^A-Za-z0-9._-]", "_", re.split(r"[/\\]", offered)[-1])
    name = name.removeprefix(f"{gbd_id}-")[-_NAME_LENGTH:] or "instance"
    return f"{gbd_id}-{name}" if format_of(Path(name)) else f"{gbd_id}-{name}.cnf"
