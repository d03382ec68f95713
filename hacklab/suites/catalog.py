"""The suites that a lab can name, described without reading or generating any instance."""

from dataclasses import dataclass
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.suites.suite_file import read_suite_file
from hacklab.suites.suite_names import Names, is_shipped, suite_files, suite_folders


@dataclass(frozen=True)
class Listing:
    name: str
    path: Path
    shipped: bool
    description: str = ""
    instances: int = 0
    """How many it lists; loading may leave out bad files and duplicates."""
    families: tuple[str, ...] = ()
    categories: tuple[str, ...] = ()
    timeout: float | None = None
    problem: InputError | None = None
    """What is wrong with the suite file. One broken suite does not hide the others."""
    track: str | None = None
    downloads: bool = False
    """Whether it lists files by address that are not in the cache yet."""
    scrambles: int | None = None


def list_suites(lab_root: Path) -> list[Listing]:
    files = suite_files(*suite_folders(lab_root))
    return [_listing(name, files[name], lab_root) for name in sorted(files)]


def _listing(name: str, path: Path, lab_root: Path) -> Listing:
    shipped = is_shipped(path)
    try:
        outline = read_suite_file(path, Names(lab_root))
    except InputError as error:
        return Listing(name, path, shipped, problem=error)
    return Listing(
        name,
        path,
        shipped,
        description=outline.description,
        instances=len(outline.items),
        families=tuple(sorted({item.family for item in outline.items})),
        categories=tuple(sorted({item.category for item in outline.items})),
        timeout=outline.timeout,
        problem=next(iter(outline.problems), None),
        scrambles=outline.scrambles,
        track=next(iter(outline.tracks), None),
        downloads=not all(remote.path.exists() for remote in outline.remotes),
    )
