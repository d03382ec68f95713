"""A base with hacks applied: one hack, a stack of them, or none."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from pathlib import PurePath

from hacklab.common.errors import HackError
from hacklab.hacks.base import Base
from hacklab.hacks.diff.applier import apply_diff
from hacklab.hacks.diff.merge import Conflict
from hacklab.hacks.diff.writer import added_lines, write_diff
from hacklab.hacks.hack import Hack
from hacklab.hacks.header import Header, write_header
from hacklab.hacks.old_bases import Bases
from hacklab.hacks.size import sizes
from hacklab.hacks.tree import Tree, changed_paths


@dataclass(frozen=True)
class Patched:
    name: str
    base: Base
    tree: Tree
    header: Header = field(default_factory=Header)
    conflicts: tuple[Conflict, ...] = ()
    hacks: Mapping[str, Hack] = field(default_factory=dict)
    """What it was made of, by the name in the spelling."""
    doubt: str = ""
    """Why it might do something else on another base than the one that it was written for."""

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(self.hacks)

    @cached_property
    def diff(self) -> bytes:
        return write_diff(self.base.tree, self.tree)

    @property
    def as_file(self) -> bytes:
        """A hack file that is the same solver: the header brings its base and its options."""
        return write_header(replace(self.header, base=self.base.id)).encode() + self.diff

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
    """The hack on the wanted base (today's) if it does the same there, else on its own."""
    wanted = wanted or bases.today
    original = _on_own_base(name, hack, bases, wanted)
    if original.base.id == wanted.id:
        return original
    moved = moved_to(wanted, original)
    return replace(original, doubt=moved.doubt) if moved.doubt else moved


def moved_to(base: Base, patched: Patched) -> Patched:
    """On `base`, whatever the `doubt`. Conflicts are left between markers."""
    if patched.base.id == base.id:
        return patched
    from hacklab.hacks.rebase.rebasing import rebase

    moved = rebase(patched.tree, patched.base, base, ("today's base", patched.name))
    conflicts = patched.conflicts + moved.conflicts
    return replace(patched, base=base, tree=moved.tree, conflicts=conflicts, doubt=moved.doubt)


def applied_to(base: Base, name: str, hack: Hack) -> Patched:
    tree = apply_diff(hack.files, base.tree, base.root, hack.path)
    return Patched(name, base, tree, hack.header, hacks={name: hack})


def _on_own_base(name: str, hack: Hack, bases: Bases, wanted: Base) -> Patched:
    """The base that the header names, or else the one that the diff fits best."""
    named = bases.find(hack.header.base)
    fitting: list[Patched] = []
    errors: list[HackError] = []
    for base in chain([named] if named else [], [wanted, bases.today], bases.released()):
        try:
            fitting.append(patched := applied_to(base, name, hack))
        except HackError as error:
            errors.append(error)
            continue
        if hack.header.base or base.other or _was_made_for(base, hack, patched):
            return patched
    if not fitting:
        raise errors[0]
    return fitting[0]


def _was_made_for(base: Base, hack: Hack, patched: Patched) -> bool:
    """A bare diff may fit several bases. On its own, each hunk is in place and each name known."""
    from hacklab.hacks.rebase.outline import undefined_names

    changed = changed_paths(base.tree, patched.tree)
    modules = [path for path in changed if path.endswith(".py") and path in patched.tree]
    try:
        apply_diff(hack.files, base.tree, base.root, hack.path, in_place=True)
        return not any(undefined_names(patched.tree, path) for path in modules)
    except (HackError, SyntaxError, ValueError, RecursionError):
        return False
