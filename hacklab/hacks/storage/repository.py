"""The lab's private git repository, in which bases and revisions are commits.

    bases/ID                   a branch of one commit: a base that a hack was saved on
    hacks/NAME                 a branch: the hack's source, revision by revision
    base-of/NAME               a branch: the base that `hacks/NAME` ends on
    revisions/NAME/N-EFFECT    a tag: a revision
    deleted/NAME/N             a tag: a deleted hack

A tag's message is the hack's file, byte for byte. Callers hold the lab's lock while they write.
"""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from urllib.parse import unquote

from hacklab.common import folders
from hacklab.common.atomic import made_once
from hacklab.hacks.base import Base
from hacklab.hacks.storage import git
from hacklab.hacks.storage.commits import Commits
from hacklab.hacks.tree import Tree, content_id

REPOSITORY = "repository"  # inside a lab's .hacklab/
REVISIONS, DELETED = "revisions", "deleted"


@dataclass(frozen=True)
class Revision:
    number: int
    saved: datetime
    data: bytes
    """The hack's file as it was."""

    @property
    def path(self) -> Path:
        """A copy of that file, to be read only."""
        file = folders.cache("revisions") / f"{content_id(self.data)}.patch"
        return made_once(file, lambda draft: draft.write_bytes(self.data))


@dataclass(frozen=True)
class Snapshot:
    """A hack's source at one time, and the words for its commit."""

    base: Base
    tree: Tree
    title: str = ""
    author: str = ""


class Repository:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    # Bases

    def base_tree(self, base_id: str) -> Tree:
        """Empty if there is no such base."""
        if not (commit := self._branches("bases").get(base_id)):
            return {}
        with git.opened(self.folder) as repo:
            from git import Blob

            blobs = (each for each in repo.commit(commit).tree.traverse() if isinstance(each, Blob))
            return {str(blob.path): blob.data_stream.read() for blob in blobs}

    def keep_base(self, base: Base) -> str:
        """Returns its commit."""
        if base.id not in self._branches("bases"):
            commits = Commits()
            commits.commit(f"bases/{base.id}", f"The base {base.id}", [], base.tree)
            commits.write(self.folder)
        return self._branches("bases")[base.id]

    # A hack's branch

    def tip(self, name: str) -> str | None:
        return self._branches("hacks").get(ref_name(name))

    def ends_on(self, name: str, base: Base) -> bool:
        commit = self._branches("bases").get(base.id, "")
        return self._branches("base-of").get(ref_name(name)) == commit

    def start_from(self, name: str, now: Snapshot) -> None:
        """End the branch with what a work tree now holds, so that its change marks start there."""
        base, tip = self.keep_base(now.base), self.tip(name)
        commits = Commits()
        if tip or now.tree != now.base.tree:
            parents = [tip or base] + [base] * bool(tip and not self.ends_on(name, now.base))
            message = "Move to another base" if parents[1:] else "Start a work tree"
            self._commit(commits, name, message, parents, now)
        else:
            commits.branch(f"hacks/{ref_name(name)}", base)
        commits.branch(f"base-of/{ref_name(name)}", base)
        commits.write(self.folder)

    # Revisions

    def names(self, kind: str) -> set[str]:
        """The hacks that have tags of this kind."""
        tags = git.refs(self.folder, f"refs/tags/{kind}/")
        return {unquote(tag.partition("/")[0], errors="surrogateescape") for tag in tags}

    def numbers(self, kind: str, name: str) -> dict[int, str]:
        """The tags of this kind that a hack has, in order."""
        start = f"{kind}/{ref_name(name)}/"
        tags = git.refs(self.folder, f"refs/tags/{start}")
        return dict(sorted((int(tag.partition("-")[0]), start + tag) for tag in tags))

    def revision_with(self, name: str, effect: str) -> int | None:
        tags = self.numbers(REVISIONS, name)
        return max((number for number in tags if tags[number].endswith(f"-{effect}")), default=None)

    def read(self, tags: Mapping[int, str]) -> list[Revision]:
        if not tags:
            return []
        with git.opened(self.folder) as repo:
            found = []
            for number, tag in tags.items():
                head, _, data = repo.git.get_object_data(f"refs/tags/{tag}")[3].partition(b"\n\n")
                found.append(Revision(number, datetime.fromtimestamp(int(head.split()[-2])), data))
            return found

    def add_revision(self, name: str, revision: Revision, effect: str, source: Snapshot) -> None:
        if not self.ends_on(name, source.base):
            self.start_from(name, Snapshot(source.base, source.base.tree))
        commits, when = Commits(), revision.saved.timestamp()
        message = ": ".join(filter(None, (f"Revision {revision.number}", source.title)))
        commit = self._commit(commits, name, message, [str(self.tip(name))], source, when)
        tag = f"{REVISIONS}/{ref_name(name)}/{revision.number}-{effect}"
        commits.tag(tag, commit, revision.data, when)
        commits.write(self.folder)

    def copy_history(self, name: str, to: str) -> None:
        """If the other name has revisions already, these are numbered on from its last."""
        tags, commits = self.numbers(REVISIONS, name), Commits()
        last = max(self.numbers(REVISIONS, to), default=0)
        for revision in self.read(tags):
            tag = tags[revision.number]
            if self.revision_with(to, effect := tag.rpartition("-")[2]) is None:
                last += 1
                copy = f"{REVISIONS}/{ref_name(to)}/{last}-{effect}"
                commits.tag(copy, f"refs/tags/{tag}^0", revision.data, revision.saved.timestamp())
        for kind in ("hacks", "base-of"):
            if commit := self._branches(kind).get(ref_name(name)):
                commits.branch(f"{kind}/{ref_name(to)}", commit)
        commits.write(self.folder)

    # Deleted hacks

    def add_deleted(self, name: str, number: int, data: bytes, today: Base) -> None:
        commits = Commits()
        commit = self.tip(name) or self.keep_base(today)
        commits.tag(f"{DELETED}/{ref_name(name)}/{number}", commit, data)
        commits.write(self.folder)

    def drop(self, tag: str) -> None:
        with git.opened(self.folder) as repo:
            repo.git.update_ref("-d", f"refs/tags/{tag}")

    def _commit(
        self,
        commits: Commits,
        name: str,
        message: str,
        parents: list[str],
        source: Snapshot,
        when: float | None = None,
    ) -> str:
        base = self.keep_base(source.base)
        with git.opened(self.folder) as repo:
            start = repo.commit(base).tree.hexsha, source.base.tree
        branch, author = f"hacks/{ref_name(name)}", source.author
        return commits.commit(
            branch, message, parents, source.tree, start=start, author=author, when=when
        )

    def _branches(self, kind: str) -> dict[str, str]:
        return git.refs(self.folder, f"refs/heads/{kind}/")


def ref_name(name: str) -> str:
    """A hack's file may have any name, but a ref may not."""
    return re.sub(r"[^\w-]", lambda odd: "%" + os.fsencode(odd[0]).hex("%"), name)
