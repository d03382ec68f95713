"""Keeps a work tree's own `.git` up to date with the lab's repository.

A work tree is a clone, so that nothing a student does with git there can harm the lab's history.
The tag `base` is its base, and the branch `hack` gains a commit for each revision. Git never
writes a source file here, and moves no other branch.
"""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from hacklab.common.atomic import write_bytes
from hacklab.hacks.patched import Patched
from hacklab.hacks.storage import git
from hacklab.hacks.storage.repository import Repository, ref_name
from hacklab.hacks.storage.work_tree import NOTE
from hacklab.hacks.tree import BUILT, LEFTOVERS, content_id

if TYPE_CHECKING:
    from git import Repo

BRANCH = "refs/heads/hack"
REVISIONS = "refs/remotes/hacklab/revisions"
_UNDER_WAY = ("MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD")
_INFO = {
    "exclude": [NOTE, f"/{BUILT}/", *(f"\\{each}" if "#" in each else each for each in LEFTOVERS)],
    # Whatever the student's configuration says, git must not rewrite the source's bytes.
    "attributes": ["* -text -filter -ident -working-tree-encoding"],
}


def update_checkout(folder: Path, name: str, patched: Patched, repository: Repository) -> None:
    """`patched` is what the folder holds. If nothing has changed, git is not started."""
    own = folder / ".git"
    stamp = own / "hacklab-updated"
    if own.is_file() or any((own / mark).exists() for mark in _UNDER_WAY):
        return

    def state() -> bytes:
        head = (own / "HEAD").read_bytes()
        return content_id(name, repository.tip(name), head, sorted(patched.tree)).encode()

    with suppress(FileNotFoundError):
        if stamp.read_bytes() == state():
            return
    is_new = not (own / "HEAD").exists()
    with git.opened(own) as repo:
        if is_new:
            repo.git.symbolic_ref("HEAD", BRANCH)
            repo.git.config("log.showRoot", "false")  # The first commit is the whole base.
        _add_info(own)
        branches = {
            f"hacks/{ref_name(name)}": REVISIONS,
            f"base-of/{ref_name(name)}": "refs/tags/base",
        }
        wanted = [f"+refs/heads/{there}:{here}" for there, here in branches.items()]
        repo.git.fetch("--no-tags", "--quiet", str(repository.folder), *wanted)
        if repo.git.ls_files(unmerged=True):
            return
        if (own / "HEAD").read_bytes().strip() == f"ref: {BRANCH}".encode():
            _take_in_revisions(repo, patched.base.root or ".")
        # `git diff base` leaves out a new file until it is in the index.
        if new := patched.tree.keys() - set(repo.git.ls_files(z=True).split("\0")):
            repo.git.update_index("--add", "--replace", "--", *sorted(new))
    write_bytes(stamp, state())


def _take_in_revisions(repo: "Repo", sources: str) -> None:
    """After commits of the student's own, a merge commit keeps both histories."""
    tip = repo.commit(REVISIONS)
    head = repo.head.commit if repo.head.is_valid() else None
    if head and repo.is_ancestor(tip, head):
        return
    repo.git.reset("--quiet", tip, "--", sources)
    commit = tip.hexsha
    if head and not repo.is_ancestor(head, tip):
        message = "Take in the revisions that hacklab recorded"
        commit = repo.git.commit_tree(repo.git.write_tree(), "-p", head, "-p", tip, "-m", message)
    repo.git.update_ref(BRANCH, commit, head or "")


def _add_info(own: Path) -> None:
    for name, lines in _INFO.items():
        file = own / "info" / name
        old = file.read_bytes().splitlines() if file.exists() else []
        if missing := [line.encode() for line in lines if line.encode() not in old]:
            write_bytes(file, b"\n".join([*old, *missing, b""]))
