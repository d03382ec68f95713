"""Opens repositories with GitPython, out of reach of the user's configuration and hooks.

Importing GitPython starts git, so that waits until a repository is opened. Asking which refs a
repository has needs neither.
"""

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hacklab.common.errors import HacklabError

if TYPE_CHECKING:
    from git import Repo

AUTHOR, EMAIL = "hacklab", "hacklab@localhost"
_VARIABLES = {
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    "GIT_ATTR_NOSYSTEM": "1",
    "GIT_LITERAL_PATHSPECS": "1",
    "GIT_DEFAULT_HASH": "sha1",
    "GIT_DEFAULT_REF_FORMAT": "files",
    **{f"GIT_{role}_NAME": AUTHOR for role in ("AUTHOR", "COMMITTER")},
    **{f"GIT_{role}_EMAIL": EMAIL for role in ("AUTHOR", "COMMITTER")},
}
# These overrule what a student has set in a work tree's own configuration.
_SETTINGS = (
    f"core.hooksPath={os.devnull}",
    "core.fsmonitor=false",
    "core.fsync=committed",
    "gc.auto=0",
    "maintenance.auto=false",
    "protocol.file.allow=always",
)
_changing_variables = threading.RLock()


def has_git() -> bool:
    return shutil.which("git") is not None


def require_git() -> None:
    if not has_git():
        raise _no_git()


def refs(git_folder: Path, prefix: str) -> dict[str, str]:
    """The object that each ref under `prefix` names, by the rest of the ref's name."""
    found = {}
    with suppress(FileNotFoundError):
        for line in os.fsdecode((git_folder / "packed-refs").read_bytes()).split("\n"):
            target, _, name = line.partition(" ")
            if name.startswith(prefix):
                found[name.removeprefix(prefix)] = target
    for file in (git_folder / prefix).rglob("*"):
        with suppress(FileNotFoundError, IsADirectoryError):
            if file.suffix != ".lock":
                found[file.relative_to(git_folder / prefix).as_posix()] = file.read_text().strip()
    return found


@contextmanager
def opened(git_folder: Path) -> Iterator["Repo"]:
    """The repository, made if need be. One that is not called `.git` has no files checked out."""
    require_git()
    repo_type = _repo_type()
    from git.exc import GitError, ODBError

    try:
        if not (git_folder / "HEAD").exists():
            git_folder.mkdir(parents=True, exist_ok=True)
            is_bare = git_folder.name != ".git"
            top = git_folder if is_bare else git_folder.parent
            repo_type.GitCommandWrapperType(top).init(template="", bare=is_bare)
        with _own_variables():
            repo = repo_type(git_folder, expand_vars=False)
        with repo:
            yield repo
    except (GitError, ODBError, ValueError) as error:
        said = str(getattr(error, "stderr", "") or repr(error)).strip().removeprefix("stderr: ")
        remedy = "The files in hacks/ do not depend on it. `git fsck` there looks for damage."
        raise HacklabError(f"git failed: {said}", remedy, git_folder) from None


@cache
def _repo_type() -> "type[Repo]":
    try:
        with _own_variables():
            from git import Git, Repo
    except ImportError:  # The program is there but does not work, as on a new Mac.
        raise _no_git() from None

    class IsolatedGit(Git):
        def execute(self, command: Any, *arguments: Any, **options: Any) -> Any:
            """GitPython can add variables but remove none, which `env -i` does."""
            variables = {**_VARIABLES, "PATH": os.environ.get("PATH", os.defpath), "LC_ALL": "C"}
            start = ["/usr/bin/env", "-i", *(f"{name}={text}" for name, text in variables.items())]
            settings = [word for setting in _SETTINGS for word in ("-c", setting)]
            return super().execute([*start, "git", *settings, *command[1:]], *arguments, **options)

    class IsolatedRepo(Repo):
        GitCommandWrapperType = IsolatedGit

    return IsolatedRepo


@contextmanager
def _own_variables() -> Iterator[None]:
    """GitPython reads the user's `GIT_*` variables as it is imported, and as it opens a folder."""
    with _changing_variables:
        users = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("GIT_")}
        os.environ["GIT_CONFIG_GLOBAL"] = os.environ["GIT_CONFIG_SYSTEM"] = os.devnull
        try:
            yield
        finally:
            del os.environ["GIT_CONFIG_GLOBAL"], os.environ["GIT_CONFIG_SYSTEM"]
            os.environ.update(users)


def _no_git() -> HacklabError:
    return HacklabError(
        "work trees, revisions and deleted hacks need git, which is not installed.",
        "Install git: `sudo apt install git` on Debian and Ubuntu, or `xcode-select --install` "
        "on macOS.",
    )
