"""Reads suite files."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from hacklab.common.errors import InputError, unknown_name
from hacklab.common.words import Answer
from hacklab.formats.fields import Fields
from hacklab.formats.yaml_file import read_yaml
from hacklab.suites.fetch import remote
from hacklab.suites.file_search import outline_of_files
from hacklab.suites.generate.generator import Recipe, family_named, family_names, recipe_for
from hacklab.suites.instance import CATEGORIES, OTHER, PB_CATEGORIES
from hacklab.suites.labels import guess_family
from hacklab.suites.outline import Item, Outline
from hacklab.suites.suite_names import SUFFIXES, Names, suite_files, suite_folders

VERSION = 1
MAX_ITEMS = 100_000
MOST_SCRAMBLES = 1000

_KINDS = ("path", "url", "generate", "suite")
_LABELS = ("category", "family", "status")


def read_suite_file(path: Path, names: Names, within: tuple[Path, ...] = ()) -> Outline:
    """`within` holds the suite files that are being read and have led to this one."""
    fields = read_yaml(path)
    fields.version(VERSION)
    fields.allow(
        "version", "description", "track", "timeout", "scrambles", "seed_offset", "instances"
    )
    fields.require("instances")
    outline = Outline(path.stem, description=fields.text("description", ""), file=path)
    outline.timeout = fields.number("timeout", None, minimum=0.01)
    outline.scrambles = fields.integer("scrambles", None, minimum=0)
    if (outline.scrambles or 0) > MOST_SCRAMBLES:
        raise fields.error("scrambles", f"'scrambles' is above {MOST_SCRAMBLES:,}.", "Lower it.")
    asked = set()
    offset = fields.integer("seed_offset", 0, minimum=0)
    for entry in fields.entries("instances"):
        part = _read_entry(entry, path, names, (*within, path.resolve()))
        outline.items += [_with_other_seed(item, offset) for item in part.items]
        outline.problems += part.problems
        outline.tracks |= part.tracks
        asked.add(part.scrambles)
        if not fields.has("timeout") and part.timeout:
            outline.timeout = max(outline.timeout or 0, part.timeout)
        if len(outline.items) > MAX_ITEMS:
            cause = f"the suite lists more than the limit of {MAX_ITEMS:,} instances."
            raise fields.error("instances", cause, "Split it into smaller suites.")
    if outline.scrambles is None and len(asked) == 1:
        outline.scrambles = asked.pop()
    if track := fields.text("track", "").strip().lower():
        outline.tracks = {track: (path, fields.error("track", "").line)}
    return outline


def _read_entry(entry: str | Fields, path: Path, names: Names, within: tuple[Path, ...]) -> Outline:
    if isinstance(entry, str):
        return outline_of_files(entry, path.parent)
    kinds = [kind for kind in _KINDS if entry.has(kind)]
    if len(kinds) != 1:
        if not kinds:
            _refuse_near_misses(entry)
        cause = "an entry needs exactly one of `path`, `url`, `generate` and `suite`."
        raise InputError(cause, "Start each entry with `- `.", path, entry.line)
    if entry.has("generate"):
        part = Outline("", _generated(entry))
    elif entry.has("url"):
        entry.allow(*remote.KEYS, *_LABELS)
        file = remote.read_remote(entry, names.spec_of(path))
        part = Outline("", [Item(file, OTHER, guess_family(Path(file.name), Path()))])
    elif entry.has("suite"):
        entry.allow("suite", *_LABELS)
        part = read_suite_file(_included(entry, path, names, within), names, within)
    else:
        entry.allow("path", "id", *_LABELS)
        part = outline_of_files(entry.text("path", ""), path.parent)
    labels = _labels(entry)
    part.items = [replace(item, **labels) for item in part.items]
    return part


def _refuse_near_misses(entry: Fields) -> None:
    parameters = [key for name in family_names() for key in family_named(name).parameters]
    entry.allow(*_KINDS, *_LABELS, *remote.KEYS, "id", "seed", "count", *parameters)


def _generated(entry: Fields) -> list[Item]:
    family = family_named(entry.choice("generate", "", family_names()))
    entry.allow("generate", "seed", "count", *_LABELS, *family.parameters)
    getters = {int: entry.integer, float: entry.number, bool: entry.flag}
    parameters = {
        key: getters[parameter.annotation](key, 0)  # type: ignore[operator]
        for key, parameter in family.parameters.items()
        if entry.has(key)
    }
    first, count = entry.integer("seed", 1, minimum=0), entry.integer("count", 1, minimum=1)
    try:
        recipe = recipe_for(family.name, first, parameters)
    except InputError as error:
        raise entry.error("generate", error.cause, error.remedy) from None
    if count > MAX_ITEMS:
        raise entry.error("count", f"count is above the limit of {MAX_ITEMS:,}.", "Lower it.")
    item = Item(recipe, family.category, family.name, listed_at=(entry.path, entry.line))
    return [replace(item, origin=replace(recipe, seed=first + step)) for step in range(count)]


def _included(entry: Fields, path: Path, names: Names, within: tuple[Path, ...]) -> Path:
    name = entry.text("suite", "")
    places = [path.parent, *suite_folders(names.lab_root)]
    if name.lower().endswith(SUFFIXES):
        candidates = [path.parent / name]
    else:
        candidates = [file for place in places if (file := suite_files(place).get(name))]
    if not candidates:
        unknown = unknown_name("suite", name, suite_files(*places))
        raise entry.error("suite", unknown.cause, unknown.remedy)
    # A lab's `quick` may build on the shipped `quick` that it hides.
    for candidate in map(names.of_release, candidates):
        if candidate.resolve() not in within:
            return candidate
    raise entry.error("suite", f"the suite {name!r} includes itself.", "Remove this entry.")


def _labels(entry: Fields) -> dict[str, Any]:
    """The fields of an Item that the entry sets."""
    status = entry.choice("status", None, ("SAT", "UNSAT", "UNKNOWN"))
    labels = {
        "category": entry.choice("category", None, (*CATEGORIES, OTHER, *PB_CATEGORIES)),
        "family": entry.text("family", None),
        "id": entry.text("id", None),
    }
    given: dict[str, Any] = {key: value for key, value in labels.items() if value}
    if status:
        given["status"] = None if status == "UNKNOWN" else Answer(status)
    return given


def _with_other_seed(item: Item, offset: int) -> Item:
    if not offset or not isinstance(item.origin, Recipe):
        return item
    # It is another formula now, so a status that was written down for the old one lapses.
    return replace(item, origin=replace(item.origin, seed=item.origin.seed + offset), status=None)
