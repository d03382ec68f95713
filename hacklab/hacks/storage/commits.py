"""New commits and tags, collected as a script for `git fast-import` and written in one go."""

import os
import re
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from hacklab.hacks.diff.writer import quoted
from hacklab.hacks.storage import git
from hacklab.hacks.tree import Tree, changed_paths


class Commits:
    """A commit is named by its hash, or by the mark that `commit` returns."""

    def __init__(self) -> None:
        self._script: list[bytes] = []
        self._marks = 0

    def commit(
        self,
        branch: str,
        message: str,
        parents: Sequence[str],
        tree: Tree,
        *,
        start: tuple[str, Tree] | None = None,
        author: str = "",
        when: float | None = None,
    ) -> str:
        """`start` is a git tree's hash and its files. Only what differs from it is then sent."""
        self._marks += 1
        self._say(f"commit refs/heads/{branch}", f"mark :{self._marks}")
        self._say(f"author {_signature(author, when)}", f"committer {_signature()}")
        self._data(message.encode(errors="replace").replace(b"\0", b""))
        self._say(*(f"{'merge' if n else 'from'} {parent}" for n, parent in enumerate(parents)))
        self._say(f'M 040000 {start[0]} ""' if start else "deleteall")
        for path in changed_paths(start[1] if start else {}, tree):
            if path in tree:
                mode = b"100755" if tree[path].startswith(b"#!") else b"100644"
                self._script.append(b"M %s inline %s\n" % (mode, quoted(path)))
                self._data(tree[path])
            else:
                self._script.append(b"D %s\n" % quoted(path))
        return f":{self._marks}"

    def branch(self, name: str, commit: str) -> None:
        self._say(f"reset refs/heads/{name}", f"from {commit}", "")

    def tag(self, name: str, commit: str, message: bytes, when: float | None = None) -> None:
        self._say(f"tag {name}", f"from {commit}", f"tagger {_signature(when=when)}")
        self._data(message)

    def write(self, git_folder: Path) -> None:
        with git.opened(git_folder) as repo, tempfile.TemporaryFile(dir=git_folder) as script:
            script.writelines([*self._script, b"done\n"])
            script.seek(0)
            repo.git.fast_import(istream=script, done=True, force=True, quiet=True)

    def _say(self, *lines: str) -> None:
        self._script += [os.fsencode(f"{line}\n") for line in lines]

    def _data(self, data: bytes) -> None:
        self._script.append(b"data %d\n%s\n" % (len(data), data))


def _signature(name: str = "", when: float | None = None) -> str:
    moment = max(0, int(time.time() if when is None else when))
    plain = " ".join(re.sub(r"<[^>]*>|[^\w .,;'-]", " ", name).split()) or git.AUTHOR
    return f"{plain} <{git.EMAIL}> {moment} {time.strftime('%z', time.localtime(moment))}"
