"""Parts of a suite, and saving a suite under a new name."""

import os
import re
import shlex
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import InputError, unknown_name
from hacklab.common.words import Answer
from hacklab.formats.yaml_file import dump_yaml
from hacklab.suites.fetch.remote import Remote
from hacklab.suites.generate.generator import Recipe
from hacklab.suites.generate.rng import Rng
from hacklab.suites.instance import CATEGORIES, OTHER, PB_CATEGORIES, Instance
from hacklab.suites.suite import Suite
from hacklab.suites.suite_file import VERSION
from hacklab.suites.suite_names import SUFFIXES, suite_files

Range = tuple[float | None, float | None]
"""The least and the most, both included. None leaves that end open."""

ANY: Range = (None, None)


def filtered(
    suite: Suite,
    *,
    categories: Collection[str] = (),
    families: Collection[str] = (),
    statuses: Collection[str] = (),
    variables: Range = ANY,
    clauses: Range = ANY,
    seconds: Range = ANY,
    base_times: Mapping[str, float] | None = None,
) -> Suite:
    """The instances that pass every filter given.

    `base_times` has the base's seconds by instance id, and infinity where it gave no answer.
    An instance that is missing from it passes no filter on `seconds`.
    """
    categories = _spelled("category", categories, {*CATEGORIES, *PB_CATEGORIES, OTHER})
    families = _spelled("family", families, {one.family for one in suite.instances})
    statuses = _spelled("status", statuses, {"SAT", "UNSAT", "UNKNOWN"})
    times = base_times or {}
    if seconds != ANY and not any(one.id in times for one in suite.instances):
        remedy = f"Run `hacklab bench base --suite {shlex.quote(suite.name)}` first."
        raise InputError("the base has not been timed on these instances.", remedy)
    kept = tuple(
        one
        for one in suite.instances
        if one.category in categories
        and one.family in families
        and (one.status or Answer.UNKNOWN) in statuses
        and _within(one.variables, variables)
        and _within(one.clauses, clauses)
        and (seconds == ANY or (one.id in times and _within(times[one.id], seconds)))
    )
    if not kept:
        raise InputError(f"no instance of {suite.name} passes the filters.", "Loosen one of them.")
    return suite if kept == suite.instances else _part(suite, kept)


def sampled(suite: Suite, size: int, seed: int = 0) -> Suite:
    """`size` instances from as many families as can be, since a comparison counts families.

    With the same seed, a larger sample holds every smaller one.
    """
    if size < 1:
        raise InputError("a sample needs at least one instance.", "Give a size of 1 or more.")
    taken: Counter[str] = Counter()
    turns = {}
    for one in sorted(suite.instances, key=lambda one: Rng.seeded(one.id, seed).word()):
        turns[one.id] = (taken[one.family], Rng.seeded(one.family, seed).word())
        taken[one.family] += 1
    chosen = set(sorted(turns, key=turns.__getitem__)[:size])
    return _part(suite, tuple(one for one in suite.instances if one.id in chosen))


def save_suite(suite: Suite, name: str, lab_root: Path, *, overwrite: bool = False) -> Path:
    """Write `benchmarks/NAME.yaml`, which lists each instance by itself."""
    path = new_suite_path(name, lab_root, overwrite=overwrite)
    head = {
        "version": VERSION,
        "description": suite.description,
        "track": suite.track,
        "timeout": suite.timeout,
        "scrambles": suite.scrambles,
    }
    entries = [_entry(one, lab_root.absolute()) for one in suite.instances]
    document = {key: value for key, value in head.items() if value not in (None, "")} | {
        "instances": entries
    }
    write_bytes(path, dump_yaml(document).encode())
    return path


def new_suite_path(name: str, lab_root: Path, *, overwrite: bool = False) -> Path:
    if not re.fullmatch(r"\w[\w.+-]{0,99}", name) or name.lower().endswith(SUFFIXES):
        remedy = "Use letters, digits, `-` and `_`, without a folder or `.yaml`."
        raise InputError(f"{name!r} cannot be a suite's name.", remedy)
    existing = suite_files(lab_root / "benchmarks").get(name)
    if existing and not overwrite:
        raise InputError("this suite already exists.", "Choose another name.", existing)
    return existing or lab_root / "benchmarks" / f"{name}.yaml"


def _part(suite: Suite, instances: tuple[Instance, ...]) -> Suite:
    return replace(suite, instances=instances, description=f"Part of {suite.name}.")


def _spelled(kind: str, wanted: Collection[str], known: set[str]) -> set[str]:
    """The known names that `wanted` spells in any letter case; all of them if it is empty."""
    found = set()
    for name in [wanted] if isinstance(wanted, str) else wanted:
        if not (matches := {one for one in known if one.casefold() == name.casefold()}):
            raise unknown_name(kind, name, known)
        found |= matches
    return found or known


def _within(value: float, bounds: Range) -> bool:
    least, most = bounds
    return (least is None or value >= least) and (most is None or value <= most)


def _entry(instance: Instance, lab_root: Path) -> dict[str, object]:
    origin = instance.origin or instance.path
    entry: dict[str, object]
    if isinstance(origin, Recipe):
        entry = {"generate": origin.family, **dict(origin.parameters), "seed": origin.seed}
    elif isinstance(origin, Remote):
        entry = dict(origin.as_entry())
    else:
        entry = {"path": _portable(origin, lab_root), "id": instance.id}
    entry |= {"category": instance.category, "family": instance.family}
    return entry | {"status": instance.status} if instance.status else entry


def _portable(path: Path, lab_root: Path) -> str:
    """Files inside the lab are named from its `benchmarks/`, so that the lab can be moved."""
    folder = lab_root / "benchmarks"
    inside = path.is_relative_to(folder if folder.is_symlink() else lab_root)
    text = os.path.relpath(path, folder) if inside else str(path)
    if not text.isprintable() or text != text.strip():
        raise InputError("a suite file cannot hold this name.", "Rename the file.", ascii(text))
    return f"./{text}" if text.startswith("~") else text
