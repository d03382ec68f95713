"""`hacklab fetch --suite`: gets the files that a suite lists by address, ahead of a bench."""

from collections.abc import Callable
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.suites.fetch.gbd_suite import Fetched, FetchProgress
from hacklab.suites.fetch.local_copies import copy_missing
from hacklab.suites.fetch.mirrors import download_missing
from hacklab.suites.suite import outline_of


def fetch_suite(
    lab_root: Path,
    *,
    suite: str | None = None,
    source: Path | str | None = None,
    progress: Callable[[FetchProgress], None] = lambda _: None,
    **for_the_database: object,
) -> Fetched:
    """With a `source` folder, the files are taken from there and nothing is downloaded."""
    if not suite:
        raise InputError("--from needs a suite.", "Try `hacklab fetch --suite real --from FOLDER`.")
    if for_the_database:
        cause = "--suite takes its addresses from the suite, and does not ask the database."
        raise InputError(cause, "Give --suite alone, or with --from.")
    outline = outline_of(suite, lab_root)
    if not outline.file or not (remotes := outline.remotes):
        cause = f"{suite} lists no instance by its address, so there is nothing to fetch."
        raise InputError(cause, "It can be benched as it is.")

    def report(done: int, total: int) -> None:
        progress(FetchProgress(done, total))

    if source:
        failed = copy_missing(remotes, Path(source).expanduser(), report)
    else:
        failed = download_missing(remotes, report)
    files = tuple(remote.path for remote in remotes if remote not in failed)
    return Fetched(suite, outline.file, files, tuple(failed.values()))
