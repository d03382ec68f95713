"""The solver that hacks patch: `base_solver/`, or another source tree that a lab names."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from hacklab.common import folders
from hacklab.common.errors import InputError
from hacklab.common.words import Dialect
from hacklab.hacks.tree import Tree, read_tree, source_files, tree_id

ROOT = "base_solver/"
MAX_BASE_BYTES = 200 << 20


@dataclass(frozen=True)
class OtherBase:
    """The `base` section of hacklab.yaml."""

    source: Path
    build: str
    """A shell command, run at the top of a patched copy of the source."""
    run: str
    """A command with the rules' placeholders. DIR is the built copy."""
    dialect: Dialect = "competition"
    option: str = "--NAME=VALUE"
    """How the program takes an option."""


@dataclass(frozen=True)
class Base:
    tree: Tree
    other: OtherBase | None = None

    @cached_property
    def id(self) -> str:
        return tree_id(self.tree)

    def __hash__(self) -> int:
        return hash(self.id)

    @property
    def root(self) -> str:
        """How every path of the tree starts."""
        return "" if self.other else ROOT


def shipped_base(folder: Path = folders.BASE_SOURCE) -> Base:
    return Base(read_tree(folder, ROOT))


def other_base(other: OtherBase, lab_root: Path) -> Base:
    source = (lab_root / other.source.expanduser()).resolve()
    remedy = "In hacklab.yaml, let the base's `source` name a folder with just the solver's source."
    if not source.is_dir():
        raise InputError("the base's source is not a folder.", remedy, source)
    if lab_root.resolve().is_relative_to(source):
        raise InputError("the base's source holds the lab itself.", remedy, source)
    if sum(file.stat().st_size for _, file in source_files(source)) > MAX_BASE_BYTES:
        raise InputError(f"the base's source is over {MAX_BASE_BYTES >> 20} MiB.", remedy, source)
    return Base(read_tree(source), other)
