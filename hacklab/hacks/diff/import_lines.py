"""Merges changes to `from MODULE import NAMES` lines, name by name."""

import re

Imports = dict[bytes, list[bytes]]
"""The names that are taken from each module."""

_IMPORT = re.compile(rb"from ([\w.]+) import (?:\(([\w,\s]+)\)|([\w, ]+))\r?\n")
_WIDTH = 100


def split_imports(lines: list[bytes]) -> tuple[Imports, list[bytes]]:
    """The imports that `lines` start with, and the lines after them."""
    text, end = b"".join(lines), 0
    imports: Imports = {}
    while found := _IMPORT.match(text, end):
        names = [name.strip() for name in (found[2] or found[3]).split(b",")]
        imports.setdefault(found[1], []).extend(filter(None, names))
        end = found.end()
    return imports, lines[text.count(b"\n", 0, end) :]


def names_used(lines: list[bytes]) -> set[bytes]:
    return set(re.findall(rb"\w+", b"".join(split_imports(lines)[1])))


def merge_imports(old: Imports, ours: Imports, theirs: Imports, used: set[bytes]) -> list[bytes]:
    """A name that one side dropped goes, unless it is among those that new lines have `used`."""
    lines = []
    for module in old | ours | theirs:
        before, our, their = (set(side.get(module, ())) for side in (old, ours, theirs))
        if names := sorted((our | their) - (before - (our & their) - used)):
            line = b"from %s import %s\n" % (module, b", ".join(names))
            if len(line) <= _WIDTH:
                lines.append(line)
            else:
                listed = [b"    %s,\n" % name for name in names]
                lines += [b"from %s import (\n" % module, *listed, b")\n"]
    return lines
