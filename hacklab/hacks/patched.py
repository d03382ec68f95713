"""A base with hacks applied: one hack, a stack of them, or none."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath

from hacklab.common.errors import HackError
from hacklab.solvers.base import Base
from hacklab.solvers.diff_applier import apply_diff
from hacklab.solvers.diff_writer import added_lines, write_diff
from hacklab.solvers.earlier import Bases
from hacklab.solvers.hack import Hack
from hacklab.solvers.header import Header
from hacklab.solvers.merge import Conflict, merge
from hacklab.solvers.size import sizes
from hacklab.solvers.tree import Tree


@dataclass(frozen=True)
class Patched:
    name: str
    base: Base
    tree: Tree
    header: Header = field(default_factory=Header)
    conflicts: tuple[Conflict, ...] = ()
    hacks: Mapping[str, Hack] = field(default_factory=dict)
    """What it was made of, by the name in the spelling."""

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(self.hacks)

    @cached_property
    def diff(self) -> bytes:
        return write_diff(self.base.tree, self.tree)

    @cached_property
    def sizes(self) -> dict[str, int]:
        """The size of each changed file, by the official rule."""
        return sizes(self.base.tree, self.tree)

    @property
    def size(self) -> int:
        return sum(self.sizes.values())

    @cached_property
    def own_lines(self) -> dict[str, frozenset[int]]:
        """The numbers of the lines that the hack adds or changes, by file."""
        return added_lines(self.base.tree, self.tree)

    def owns(self, file: str, line: int) -> bool:
        """Whether the hack wrote this line. `file` may lie in any copy of the tree."""
        return line in self.own_lines.get(self.path_of(file) or "", ())

    def path_of(self, file: str) -> str | None:
        """The path in the tree of a file that a compiler or a traceback names."""
        parts = PurePath(file).parts
        for ending in ("/".join(parts[start:]) for start in range(len(parts))):
            if ending in self.tree:
                return ending
        # make may run the compiler in a folder below the top.
        longer = [path for path in self.tree if path.endswith(f"/{file.lstrip('./')}")]
        return longer[0] if len(longer) == 1 and not file.startswith("/") else None

    def source_line(self, path: str, line: int) -> str:
        lines = self.tree[path].split(b"\n")
        return lines[line - 1].decode(errors="replace").rstrip() if 0 < line <= len(lines) else ""


def apply_hack(name: str, hack: Hack, bases: Bases, wanted: Base | None = None) -> Patched:
    """The hack on the wanted base (today's) if it can be had there, else on the one it names."""
    wanted = wanted or bases.today
    named = bases.find(hack.header.base)
    if named is None or named.id == wanted.id:
        return _on(wanted, name, hack)
    try:
        original = _on(named, name, hack)
    except HackError:
        return _on(wanted, name, hack)
    forward = merged_forward(original, wanted)
    if not forward.conflicts:
        return forward
    try:
        return _on(wanted, name, hack)
    except HackError:
        return original


def merged_forward(patched: Patched, today: Base) -> Patched:
    merged = merge(patched.base.tree, today.tree, patched.tree, ("today's base", patched.name))
    return replace(patched, base=today, tree=merged.tree, conflicts=merged.conflicts)


def _on(base: Base, name: str, hack: Hack) -> Patched:
    tree = apply_diff(hack.files, base.tree, base.root, hack.path)
    return Patched(name, base, tree, hack.header, hacks={name: hack})
