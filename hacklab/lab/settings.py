"""Reads a lab's optional hacklab.yaml."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hacklab.common.errors import InputError
from hacklab.formats.fields import Fields
from hacklab.formats.yaml_file import read_yaml
from hacklab.hacks.base import OtherBase
from hacklab.hacks.spelling import is_file
from hacklab.lab.bench.resources import Resources
from hacklab.lab.request import Request
from hacklab.solvers.external import parse_definition, split_command
from hacklab.tracks.rules.rules import rules_named
from hacklab.tracks.track import tracks
from hacklab.verifiers.proof import ProofChecker

VERSION = 1
NAMES = ("hacklab.yaml", "hacklab.yml")


@dataclass(frozen=True)
class Settings:
    bench: Request = field(default_factory=Request)
    solvers: Mapping[str, str] = field(default_factory=dict)
    checker: ProofChecker = field(default_factory=ProofChecker)
    base: OtherBase | None = None
    slurm: Mapping[str, Any] | None = None
    disk_mb: int | None = None

    @property
    def resources(self) -> Resources:
        return Resources(self.checker, self.disk_mb)


def read_settings(root: Path) -> Settings:
    files = [root / name for name in NAMES if (root / name).exists()]
    if not files:
        return Settings()
    if files[1:]:
        raise InputError(f"there is also a {NAMES[0]}.", "Keep one of the two.", files[1])
    fields = read_yaml(files[0])
    fields.version(VERSION)
    if misplaced := next((key for key in (*_BENCH, "suite") if fields.has(key)), None):
        raise fields.error(misplaced, f"{misplaced!r} belongs under `bench:`.", "Indent it there.")
    fields.allow("version", "bench", "solvers", "checker", "disk", "base", "slurm")
    return Settings(
        bench=_bench(fields.section("bench"), root),
        solvers=_solvers(fields.section("solvers")),
        checker=_checker(fields, root),
        disk_mb=fields.integer("disk", None, minimum=1),
        base=_base(fields.section("base")) if fields.has("base") else None,
        slurm=json.loads(json.dumps(fields.section("slurm"))) if fields.has("slurm") else None,
    )


_BENCH: dict[str, Callable[[Fields, str], Any]] = {
    "against": lambda fields, key: fields.text(key, None),
    "track": lambda fields, key: fields.choice(key, None, tracks()),
    "rules": lambda fields, key: (
        rules_named(fields.text(key, "")).name if fields.has(key) else None
    ),
    "timeout": lambda fields, key: fields.number(key, None),
    "memory": lambda fields, key: fields.integer(key, None),
    "jobs": lambda fields, key: fields.integer(key, None),
    "cores": lambda fields, key: fields.integer(key, None),
    "scrambles": lambda fields, key: fields.integer(key, None),
    "seed": lambda fields, key: fields.integer(key, None),
    "proofs": lambda fields, key: fields.flag(key, None),
    "scheduler": lambda fields, key: fields.text(key, None),
}


def _bench(fields: Fields, root: Path) -> Request:
    fields.allow(*_BENCH, "suite")
    request = Request(suites=[_from_lab(spec, root) for spec in fields.texts("suite")])
    for key, read in _BENCH.items():
        with _at(fields, key):
            request = replace(request, **{key: read(fields, key)})
    return request


def _solvers(fields: Fields) -> dict[str, str]:
    for name in fields:
        fields.require(name)
        with _at(fields, name):
            parse_definition(f"{name}={fields.text(name, '')}")
    return {name: _spaced(fields, name) for name in fields}


def _checker(settings: Fields, root: Path) -> ProofChecker:
    if isinstance(settings.value("checker"), str):
        return ProofChecker(_command(settings, "checker", root))
    fields = settings.section("checker")
    fields.allow("command", "timeout", "memory", "pb")
    return ProofChecker(
        _command(fields, "command", root) if fields.has("command") else (),
        fields.number("timeout", None, minimum=0.001),
        fields.integer("memory", None, minimum=1),
        _command(fields, "pb", root) if fields.has("pb") else (),
    )


def _command(fields: Fields, key: str, root: Path) -> tuple[str, ...]:
    """A check runs in a folder of its own, so the lab's files get their whole paths."""
    with _at(fields, key):
        words = split_command(_spaced(fields, key))
    paths = [root / os.path.expanduser(word) for word in words]  # noqa: PTH111 (Path's raises)
    return tuple(
        str(path) if is_file(str(path)) else word for word, path in zip(words, paths, strict=True)
    )


def _base(fields: Fields) -> OtherBase:
    fields.allow("source", "build", "run", "dialect", "option")
    fields.require("source", "build", "run")
    minisat = fields.choice("dialect", None, ("competition", "minisat")) == "minisat"
    return OtherBase(
        source=Path(fields.text("source", "")),
        build=_spaced(fields, "build"),
        run=_spaced(fields, "run"),
        dialect="minisat" if minisat else "competition",
        option=fields.text("option", OtherBase.option),
    )


def _spaced(fields: Fields, key: str) -> str:
    """A command that was pasted from a web page may have no-break spaces between its words."""
    return fields.text(key, "").replace("\N{NO-BREAK SPACE}", " ")


def _from_lab(spec: str, root: Path) -> str:
    """A path in the file starts at the lab, wherever the command is given."""
    is_path = any(mark in spec for mark in "/*") or os.path.lexists(root / spec)
    return str(root / spec) if is_path and spec[0] != "~" and root != Path.cwd() else spec


@contextmanager
def _at(fields: Fields, key: str) -> Iterator[None]:
    """Give an error that names no place the line of `key`."""
    try:
        yield
    except InputError as error:
        if error.path:
            raise
        raise fields.error(key, error.cause.removeprefix("--"), error.remedy) from None
