"""Keeps a hack's file and its work tree in step, whichever of them was changed."""

from dataclasses import dataclass, replace

from hacklab.solvers.hack import Hack
from hacklab.solvers.merge import merge
from hacklab.solvers.patched import Patched
from hacklab.solvers.tree import Tree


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
    merged = merge(synced.tree, edited, filed.tree, ("work tree", "file"))
    if merged.conflicts:
        return PickUp(filed, own, conflicting=True)
    return PickUp(replace(filed, tree=merged.tree), own)
