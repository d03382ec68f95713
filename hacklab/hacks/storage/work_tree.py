"""A hack's work tree: plain source files, and a note of what hacklab last saw in them."""

import codecs
import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from hacklab.common.atomic import write_bytes
from hacklab.common.errors import InputError
from hacklab.formats.text import decode, wide_encoding
from hacklab.hacks.base import Base
from hacklab.hacks.diff.applier import apply_diff
from hacklab.hacks.hack import Hack, parse_hack
from hacklab.hacks.old_bases import Bases
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import Tree, changed_paths, source_files

NOTE = ".hacklab-synced.json"
_SPARE_NOTE = f".git/{NOTE}"  # out of the reach of `git clean`
_PYTHON_BASE_SUFFIXES = (".py", ".pyi", ".pxd", ".h")


@dataclass(frozen=True)
class WorkTree:
    folder: Path

    def exists(self) -> bool:
        """The note is written last, so a tree that was only half made does not count."""
        return self._note().is_file()

    def synced_hack(self) -> Hack:
        """The hack as it was when the work tree and its file last agreed."""
        return parse_hack(self._noted("hack").encode(errors="surrogateescape"), self.folder / NOTE)

    def file_effect(self) -> str:
        """The effect of the hack's file at that time."""
        return self._noted("effect")

    def synced(self, bases: Bases) -> Patched | None:
        """The same, applied. None if the lab has changed over to another solver since."""
        hack = self.synced_hack()
        base = bases.find(hack.header.base)
        if base is None:
            return None
        tree = apply_diff(hack.files, base.tree, base.root, hack.path)
        return Patched(self.folder.name, base, tree, hack.header)

    def read(self, synced: Patched) -> tuple[Tree, list[str]]:
        """The tree as it is now, and the new files that are taken for no part of the hack."""
        tree, strays = {}, []
        top = self.folder / synced.base.root
        for path, file in source_files(top, synced.base.root) if top.is_dir() else ():
            known = synced.tree.get(path, synced.base.tree.get(path))
            if known is None and (file.is_symlink() or not _is_new_source(path, synced.base)):
                strays.append(path)
            else:
                tree[path] = _as_meant(file, known)
        # Someone who empties the folder wants rid of the copy, not of the solver's every line.
        return tree or synced.tree, strays

    def write(self, now: Tree, patched: Patched, hack: Hack) -> None:
        """Turn the files from `now` into the hack's. Others stay untouched, for open editors."""
        for path in now.keys() - patched.tree.keys():
            (self.folder / path).unlink(missing_ok=True)
            with suppress(OSError):  # Only an empty folder goes.
                (self.folder / path).parent.rmdir()
        changed = set(changed_paths(now, patched.tree))
        for path, data in patched.tree.items():
            if path in changed or not (self.folder / path).exists():
                write_bytes(self.folder / path, data)
                if data.startswith(b"#!"):
                    (self.folder / path).chmod(0o755)
        text = hack.with_diff(patched.diff, patched.base.id).data.decode(errors="surrogateescape")
        note = json.dumps({"version": 1, "hack": text, "effect": hack.effect}).encode()
        for file in (self.folder / _SPARE_NOTE, self.folder / NOTE):
            if not file.parent.is_file() and not (file.is_file() and file.read_bytes() == note):
                write_bytes(file, note)

    def _note(self) -> Path:
        return self.folder / (NOTE if (self.folder / NOTE).is_file() else _SPARE_NOTE)

    def _noted(self, key: str) -> str:
        try:
            return str(json.loads(self._note().read_bytes())[key])
        except (ValueError, KeyError, TypeError):
            raise InputError(
                "the note of what this work tree last held is damaged.",
                "Move the folder away; `hacklab edit` then makes a new one from the hack's file.",
                self.folder,
            ) from None


def _is_new_source(path: str, base: Base) -> bool:
    """Tells a new source file from a formula, a log, or what a build by hand has left."""
    new = PurePosixPath(path)
    if not base.other:
        return new.suffix in _PYTHON_BASE_SUFFIXES
    beside = [known for known in map(PurePosixPath, base.tree) if known.parent == new.parent]
    return bool(beside) and new.suffix in (".c", ".cc", ".cpp", ".h", ".hh", ".hpp", ".rs", ".py")


def _as_meant(file: Path, known: bytes | None) -> bytes:
    """A file's bytes without the encoding and line ends that an editor gave it unasked."""
    data, known = file.read_bytes(), known or b""
    if data == known:
        return data
    marked = data.startswith(codecs.BOM_UTF8) and not known.startswith(codecs.BOM_UTF8)
    if marked or wide_encoding(data) or b"\0" in data or file.suffix == ".py":
        data = decode(data, file).encode()
    return data if b"\r\n" in known else data.replace(b"\r\n", b"\n")
