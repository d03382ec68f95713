"""Merges a hack with the changes between its base and another, and says whether that is safe."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from hacklab.common import folders
from hacklab.common.atomic import write_bytes
from hacklab.hacks.base import Base
from hacklab.hacks.diff.merge import Conflict, merge
from hacklab.hacks.rebase.hazards import BaseChange
from hacklab.hacks.rebase.moved_files import Moves, find_moves, laid_out
from hacklab.hacks.tree import Tree, content_id, tree_id


@dataclass(frozen=True)
class Rebased:
    tree: Tree
    conflicts: tuple[Conflict, ...] = ()
    doubt: str = ""
    """Why the hack might do something else on the new base. Empty if nothing speaks for that."""


def rebase(hacked: Tree, old: Base, new: Base, labels: tuple[str, str]) -> Rebased:
    """`labels` name the new base and the hack in conflict markers."""
    moves, change = _between(old, new)
    untouched = (moves.get(path, path) for path in old.tree if hacked.get(path) == old.tree[path])
    done = {path: change.old[path] for path in untouched if path in change.old}
    hacked = laid_out(hacked, moves, new.tree, done)
    merged = merge(change.old, new.tree, hacked, labels)
    # Where the base has only reworded a line, the hack's version of it is as good as before.
    overruled = dict(merged.tree)
    for conflict in merged.conflicts:
        overruled[conflict.path] = overruled[conflict.path].replace(
            conflict.marked, conflict.theirs
        )
    clashing = {conflict.path for conflict in merged.conflicts}
    if new.other:
        doubt = "".join(f"the same lines of {path} have changed" for path in sorted(clashing)[:1])
    else:
        doubt = _first_hazard(change, hacked, overruled, clashing)
    return Rebased(merged.tree, merged.conflicts, doubt) if doubt else Rebased(overruled)


def _first_hazard(change: BaseChange, hacked: Tree, merged: Tree, clashing: set[str]) -> str:
    """Kept in the user's cache, since every list of hacks asks again."""
    note = None
    with suppress(OSError):
        code = [file.read_bytes() for file in sorted(Path(__file__).parent.glob("*.py"))]
        trees = (tree_id(tree) for tree in (change.old, change.new, hacked, merged))
        note = folders.cache("hazards") / content_id(code, *trees, sorted(clashing))
        return note.read_text(encoding="utf-8")
    try:
        hazard = next(change.hazards(hacked, merged, clashing), "")
    except (SyntaxError, ValueError, RecursionError):
        hazard = "the merged source is not valid Python"
    if note:
        with suppress(OSError):
            write_bytes(note, hazard.encode(errors="replace"))
    return hazard


@lru_cache(maxsize=4)
def _between(old: Base, new: Base) -> tuple[Moves, BaseChange]:
    moves = find_moves(old.tree, new.tree)
    return moves, BaseChange(laid_out(old.tree, moves, new.tree), new.tree)
