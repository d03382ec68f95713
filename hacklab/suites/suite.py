"""A named list of instances, ready to be run."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from hacklab.common.errors import InputError, unknown_name
from hacklab.common.words import Answer
from hacklab.suites.cache import CleanCopy, copy_of_file, copy_of_recipe
from hacklab.suites.fetch.remote import Remote
from hacklab.suites.file_search import names_files, outline_of_files
from hacklab.suites.generate.generator import Recipe
from hacklab.suites.instance import Instance
from hacklab.suites.outline import Item, Outline
from hacklab.suites.suite_file import read_suite_file
from hacklab.suites.suite_names import SUFFIXES, Names, suite_files, suite_folders

DEFAULT_SUITE = "quick"

Progress = Callable[[int, int], None]
"""Told how many of how many instances are ready. It may raise Cancelled."""


@dataclass(frozen=True)
class Suite:
    name: str
    instances: tuple[Instance, ...]
    skipped: tuple[InputError, ...] = ()
    """One error for each file that could not be read."""
    timeout: float | None = None
    description: str = ""
    duplicates: tuple[str, ...] = ()
    """One sentence for each instance that was left out because the suite already holds it."""
    track: str | None = None
    """The track that the suite file names."""
    scrambles: int | None = None
    """How many scrambles a bench makes of each instance, unless it is told otherwise."""

    @property
    def warnings(self) -> list[str]:
        """All that the user should hear about the suite, apart from `skipped`."""
        doubts = [
            f"{one.source}{',' if warning.startswith('line ') else ':'} {warning}"
            for one in self.instances
            for warning in one.warnings
        ]
        return [*doubts, *self.duplicates]


def load_suite(spec: str, lab_root: Path, progress: Progress | None = None) -> Suite:
    """The suite that `spec` names: a suite's name or file, a folder, a glob or one instance."""
    return load_outline(outline_of(spec, lab_root), progress)


def load_suites(specs: Sequence[str], lab_root: Path, progress: Progress | None = None) -> Suite:
    return load_outline(joint_outline(specs, lab_root), progress)


def joint_outline(specs: Sequence[str], lab_root: Path) -> Outline:
    """Several suites as one, with the longest of their timeouts if each has one."""
    outlines = [outline_of(spec, lab_root) for spec in specs or [DEFAULT_SUITE]]
    whole, *others = outlines
    for other in others:
        whole.name, whole.description = f"{whole.name}+{other.name}", ""
        whole.items += other.items
        whole.problems += other.problems
        whole.tracks |= other.tracks
        whole.scrambles = whole.scrambles if whole.scrambles == other.scrambles else None
        whole.timeout = whole.timeout and other.timeout and max(whole.timeout, other.timeout)
    return whole


def outline_of(spec: str, lab_root: Path) -> Outline:
    named = suite_files(*suite_folders(lab_root))
    name, names = Names(lab_root).split(spec)
    if name in named:
        outline = read_suite_file(names.of_release(named[name]), names)
        outline.name = spec
    elif name.lower().endswith(SUFFIXES):
        outline = read_suite_file(Path(name).expanduser(), names)
    elif names_files(spec):
        outline = outline_of_files(spec, Path())
    elif "/" in spec or "." in spec:
        raise InputError("there is no such file or folder.", "Check the path.", spec)
    else:
        raise unknown_name("suite, file or folder", spec, named)
    if not outline.items:
        empty = InputError("the suite lists no instances.", "Add some.", outline.file)
        raise outline.problems[0] if outline.problems else empty
    return outline


def load_outline(
    outline: Outline, progress: Progress | None = None, wanted: Sequence[str] = ()
) -> Suite:
    """Read, download or generate each instance. Bad files are skipped, unless there is no good one.

    `wanted` are the formats of the track, if one is chosen.
    """
    instances, skipped = [], list(outline.problems)
    unavailable = _download(outline, progress)
    for done, item in enumerate(outline.items):
        if progress:
            progress(done, len(outline.items))
        if isinstance(item.origin, Recipe):
            instances.append(_generated(item, item.origin))
            continue
        if isinstance(item.origin, Remote) and item.origin in unavailable:
            skipped.append(unavailable[item.origin])
            continue
        path = item.origin.path if isinstance(item.origin, Remote) else item.origin
        try:
            instances.append(_read(item, path, wanted))
        except InputError as error:
            skipped.append(error)
    if progress:
        progress(len(outline.items), len(outline.items))
    if not instances:
        raise skipped[0]
    distinct, duplicates = _without_duplicates(instances)
    named = _with_unique_names(distinct)
    track = next(iter(outline.tracks)) if len(outline.tracks) == 1 else None
    return Suite(
        outline.name,
        named,
        tuple(skipped),
        outline.timeout,
        outline.description,
        duplicates,
        track,
        outline.scrambles,
    )


def _download(outline: Outline, progress: Progress | None) -> dict[Remote, InputError]:
    if not outline.remotes:
        return {}
    from hacklab.suites.fetch.mirrors import download_missing  # HTTP is slow to import.

    return download_missing(outline.remotes, progress)


def _read(item: Item, path: Path, wanted: Sequence[str]) -> Instance:
    instance = _instance(item, copy_of_file(path, wanted), _printable(str(path)))
    if item.id in (None, instance.id):
        return instance
    changed = "it has changed since the suite was saved, so its status counts as unknown."
    return replace(instance, status=None, warnings=(*instance.warnings, changed))


def _generated(item: Item, recipe: Recipe) -> Instance:
    try:
        copy = copy_of_recipe(recipe)
    except InputError as error:
        raise InputError(error.cause, error.remedy, *item.listed_at) from None
    if copy.status and item.status not in (None, copy.status):
        cause = f"{recipe.file_name} is {copy.status} by construction, not {item.status}."
        raise InputError(cause, "Remove `status`.", *item.listed_at)
    return _instance(item, copy, recipe.file_name)


def _instance(item: Item, copy: CleanCopy, source: str) -> Instance:
    return Instance(
        id=copy.id,
        name=Path(source).name,
        path=copy.path,
        source=source,
        format=copy.format,
        category=copy.category or item.category,
        family=_printable(item.family),
        status=Answer(copy.status) if copy.status else item.status,
        variables=copy.variables,
        clauses=copy.clauses,
        warnings=tuple(copy.warnings),
        origin=item.origin,
    )


def _printable(name: str) -> str:
    """File names may hold control characters, and bytes that are no text at all."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in name)


def _without_duplicates(instances: list[Instance]) -> tuple[list[Instance], tuple[str, ...]]:
    by_id: dict[str, Instance] = {}
    notices = []
    for one in instances:
        first = by_id.setdefault(one.id, one)
        if first.status and one.status and first.status != one.status:
            cause = f"it is listed as {one.status}, but as {first.status} under {first.source}."
            raise InputError(cause, "Correct the `status` of one of them.", one.source)
        if first.source != one.source:
            notices.append(f"{one.source}: the same formula as {first.source}, so it is left out.")
        by_id[one.id] = replace(first, status=first.status or one.status)
    return list(by_id.values()), tuple(notices)


def _with_unique_names(instances: list[Instance]) -> tuple[Instance, ...]:
    """Put folders in front of the names that clash, until they differ."""
    parts = [Path(one.source).parts for one in instances]
    names = [one.name for one in instances]
    for depth in range(2, max(map(len, parts)) + 1):
        uses = Counter(names)
        names = [
            name if uses[name] == 1 else str(Path(*own[-depth:]))
            for name, own in zip(names, parts, strict=True)
        ]
    return tuple(replace(one, name=name) for one, name in zip(instances, names, strict=True))
