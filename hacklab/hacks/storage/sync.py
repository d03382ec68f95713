"""Keeps a hack's file and its work tree in step, whichever of them was changed."""

from dataclasses import dataclass, replace

from hacklab.hacks.diff.merge import merge
from hacklab.hacks.hack import Hack
from hacklab.hacks.patched import Patched, moved_to
from hacklab.hacks.tree import Tree


@dataclass(frozen=True)
class PickUp:
    result: Patched
    """What both the file and the work tree are to hold."""
    own: Hack | None = None
    """The work tree's version, if the file changed as well."""
    conflicting: bool = False


def pick_up(synced: Patched, edited: Tree, filed: Patched, hack: Hack) -> PickUp:
    """Decide between the work tree (`edited`) and the file (`filed`), which were `synced`."""
    if edited in (synced.tree, filed.tree):
        return PickUp(filed)
    if filed.tree == synced.tree:
        return PickUp(replace(filed, tree=edited))
    own = hack.with_diff(replace(synced, tree=edited).diff, synced.base.id)
    before, mine = (moved_to(filed.base, replace(synced, tree=t)) for t in (synced.tree, edited))
    merged = merge(before.tree, mine.tree, filed.tree, ("work tree", "file"))
    if merged.conflicts or before.doubt or mine.doubt:
        return PickUp(filed, own, conflicting=True)
    return PickUp(replace(filed, tree=merged.tree), own)
