"""Finds reasons why a hack that merges with another base might do something else there.

Lines can merge cleanly and still clash: the hack may use a name that is gone, or sit in a loop
that was rewritten around it. These tests read the source and run nothing, so they are cautious.
"""

import ast
import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import cache

from hacklab.hacks.rebase.outline import (
    TOP_LEVEL,
    Definitions,
    Statement,
    imported_files,
    one_line_functions,
    undefined_names,
)
from hacklab.hacks.tree import Tree, changed_paths


class BaseChange:
    """What differs between two bases whose files have the same layout."""

    def __init__(self, old: Tree, new: Tree) -> None:
        self.old, self.new = old, new
        self._changed = changed_paths(old, new)
        self._shorthands, self._beside = cache(self._find_shorthands), cache(self._modules_of)
        self._outlines: dict[tuple[str, bytes], Definitions] = {}

    def hazards(self, hacked: Tree, merged: Tree, overruled: set[str]) -> Iterator[str]:
        """`hacked` is the hack on the old base. In the files `overruled`, its lines won a clash."""
        for path in changed_paths(self.old, hacked):
            if path.endswith(".py"):
                causes = self._in_file(path, hacked, merged, path in overruled)
                yield from (f"{cause} ({path})" for cause in causes)
            elif path in self._changed:
                yield f"{path} has changed"

    def _in_file(self, path: str, hacked: Tree, merged: Tree, overruled: bool) -> Iterator[str]:
        folder, trees = posixpath.dirname(path), (self.old, self.new, hacked, merged)
        old, new, own, joined = (self._definitions(tree, path) for tree in trees)
        touched = [name for name in (*old, *own) if old.text(name) != own.text(name)]
        for name in dict.fromkeys((*old, *new, *own) if overruled else touched):
            before, after, mine = (each.get(name, []) for each in (old, new, own))
            if before in (after, mine):
                fits = joined.get(name, []) == (after if before == mine else mine)
            else:
                fits = not overruled and _are_independent(before, after, mine)
            if not fits:
                yield f"{name} has been rewritten"
        for name in filter(touched.__contains__, old):
            if self._is_called_differently(name, path, strictly=not _same_form(name, old, own)):
                yield f"{name} is called from other places"
        if path not in merged or path not in hacked:
            return
        added = [
            each for name in touched for each in own.get(name, []) if each not in old.get(name, [])
        ]
        used = {name for statement in added for name in statement.names}
        for source in sorted({*self._beside(folder), *imported_files(hacked, path)}):
            for name in self._unreliable(source, used):
                yield f"{name} has been changed or removed"
        taken = {*own.keys() - old.keys(), *(name for each in added for name in each.assigns)}
        for name in sorted(name for name in taken if self._is_new_name(name, folder)):
            yield f"there is another {name}"
        known = (undefined_names(tree, path) for tree in (hacked, self.new) if path in tree)
        for name in sorted(undefined_names(merged, path).difference(*known)):
            yield f"{name} is not defined"

    def _definitions(self, tree: Tree, path: str) -> Definitions:
        folder, source = key = posixpath.dirname(path), tree.get(path, b"")
        if key not in self._outlines:
            self._outlines[key] = Definitions(source, self._shorthands(folder))
        return self._outlines[key]

    def _find_shorthands(self, folder: str) -> dict[str, ast.FunctionDef]:
        """The one-line functions that only one of the bases has."""
        changed = [path for path in self._beside(folder) if path in self._changed]
        shorthands: dict[str, ast.FunctionDef] = {}
        for one, other in ((self.old, self.new), (self.new, self.old)):
            others = b"".join(other.get(path, b"") for path in changed)
            for source in (one.get(path, b"") for path in changed):
                if any(start not in others for start in re.findall(rb"def \w+\(", source)):
                    found = one_line_functions(source).items()
                    shorthands |= {n: f for n, f in found if f"def {n}(".encode() not in others}
        return shorthands

    def _modules_of(self, folder: str) -> list[str]:
        """The modules of a folder are compiled as one, and so share their names."""
        paths = (path for path in {*self.old, *self.new} if path.endswith(".py"))
        return sorted(path for path in paths if posixpath.dirname(path) == folder)

    def _is_new_name(self, name: str, folder: str) -> bool:
        old, new = (
            any(
                _short(name).encode() in tree.get(path, b"")
                and name in self._definitions(tree, path)
                for path in self._beside(folder)
            )
            for tree in (self.old, self.new)
        )
        return new and not old and name != TOP_LEVEL

    def _unreliable(self, path: str, used: set[str]) -> Iterator[str]:
        """What other modules use keeps its meaning while it keeps its form. A helper may not."""
        words = set(re.findall(r"\w+", self.old.get(path, b"").decode(errors="replace")))
        if path not in self._changed or not used & words:
            return
        old, new = (self._definitions(tree, path) for tree in (self.old, self.new))
        for name in old:
            if _short(name) in used and old[name] != new.get(name):
                others = (data for each, data in self.old.items() if each != path)
                is_shared = any(_short(name).encode() in data for data in others)
                if not (is_shared and name in new and _same_form(name, old, new)):
                    yield name

    def _is_called_differently(self, name: str, path: str, strictly: bool) -> bool:
        """`strictly` also counts new functions that the base itself never reaches."""
        old = self._callers(name, path, self.old, self.new)
        new = self._callers(name, path, self.new, self.old)
        if not strictly:
            del old[""], new[""]
        return old != new

    def _callers(
        self, name: str, path: str, tree: Tree, other: Tree, depth: int = 5
    ) -> Counter[str]:
        """A caller that `other` lacks counts as its own callers, and once under an empty name."""
        callers: Counter[str] = Counter()
        call = f"{_short(name)}(".encode()
        for each in self._beside(posixpath.dirname(path)):
            if call not in tree.get(each, b""):
                continue
            defined = self._definitions(tree, each)
            for caller in (caller for caller in defined if call in defined.text(caller)):
                if not (calls := sum(line.calls(_short(name)) for line in defined[caller])):
                    continue
                if caller in self._definitions(other, each) or not depth:
                    callers[caller] += calls
                else:
                    callers[""] += 1
                    callers += self._callers(caller, path, tree, other, depth - 1)
        return callers


def _short(name: str) -> str:
    return name.rpartition(".")[2]


def _same_form(name: str, old: Definitions, new: Definitions) -> bool:
    """Whether a function has the same parameters, or a class the same members."""
    members = ([each for each in side if each.startswith(f"{name}.")] for side in (old, new))
    return old[name][:1] == new.get(name, [])[:1] and next(members) == next(members)


def _are_independent(old: list[Statement], new: list[Statement], own: list[Statement]) -> bool:
    """Whether the base's and the hack's changes to one function leave each other alone."""
    (dropped, come), (removed, added) = _changes(old, new), _changes(old, own)
    bases, hacks = dropped + come, removed + added
    lost_blocks = {each.inside for each in old} - {each.inside for each in new}
    return not (
        not (old and new and own)
        or any(each.jumps for each in bases)
        or set(dropped) & {*come, *removed}  # The base moves a statement, or both change it.
        or any(each.inside in lost_blocks for each in added)
        or _assigns_any(bases, hacks)
        or _assigns_any(hacks, come)
    )


def _changes(old: list[Statement], new: list[Statement]) -> tuple[list[Statement], list[Statement]]:
    steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    edits = [(old[a:b], new[c:d]) for kind, a, b, c, d in steps if kind != "equal"]
    return [each for gone, _ in edits for each in gone], [
        each for _, come in edits for each in come
    ]


def _assigns_any(writers: list[Statement], readers: list[Statement]) -> bool:
    return any(writer.assigns & reader.variables for writer in writers for reader in readers)
