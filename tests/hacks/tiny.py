"""A base of a few lines, and the means to hack it."""

import os
import subprocess
from pathlib import Path

from hacklab.hacks.base import Base
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.diff.applier import apply_diff
from hacklab.hacks.diff.writer import write_diff
from hacklab.hacks.hack import parse_hack

SEARCH = "base_solver/core/search.py"
ORDER = "base_solver/core/order.py"

# It keeps the real builder's contract, and its "extension" is a text file.
BUILDER = b"""\
import pathlib, sys, time, uuid
source, out = (pathlib.Path(sys.argv[sys.argv.index(flag) + 1]) for flag in ("--source", "--out"))
name = "core_checked" if "--checked" in sys.argv else "core"
(out / f"{name}.so").write_text(uuid.uuid4().hex)
for number, line in enumerate((source / "core/search.py").read_text().splitlines(), 1):
    if "UNKNOWN_NAME" in line:
        sys.exit(f"base_solver/core/search.py:{number}: UNKNOWN_NAME is not defined.")
    if "ENDLESS_BUILD" in line:
        time.sleep(1000)
"""
TREE = {
    "base_solver/__init__.py": b"",
    "base_solver/__main__.py": b"from .core.search import decay\n\nprint('c decay', decay())\n",
    "base_solver/build/__main__.py": BUILDER,
    "base_solver/native/__init__.py": b'"""Containers."""\n',
    "base_solver/core/api.py": b"",
    ORDER: b"def bump():\n    return 1\n\n\ndef pick():\n    return 2\n\n\ndef undo():\n    pass",
    SEARCH: b'''\
"""The search."""

from .order import bump, pick


def decay():
    return 0.95


def restart():
    first = 100
    growth = 2
    return first * growth


def reduce():
    keep = 0.5

    return keep + bump() + pick()
''',
}
BASE = Base(TREE)


def changed(old, new, tree=TREE, path=SEARCH):
    assert old.encode() in tree[path]
    return {**tree, path: tree[path].replace(old.encode(), new.encode(), 1)}


def applied(data, tree=TREE, root="base_solver/"):
    path = Path("x.patch")
    return apply_diff(parse_hack(data, path).files, tree, root, path)


def collection_at(lab, base=BASE, **places):
    notices = []
    collection = HackCollection(
        lab, base, notices.append, **{"shipped": lab / "no-shipped-hacks", **places}
    )
    collection.notices = notices
    return collection


def put_hack(folder, name, tree, header="", base=TREE):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.patch").write_bytes(header.encode() + write_diff(base, tree))
    return folder / f"{name}.patch"


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new, 1))


def tool(folder, *argv, stdin=b"", allowed=(0,)):
    """Run git, diff or patch with none of the user's configuration."""
    env = {
        "PATH": os.environ["PATH"],
        "GIT_CONFIG_GLOBAL": os.devnull,
        "GIT_CONFIG_NOSYSTEM": "1",
        "GIT_CEILING_DIRECTORIES": str(folder.parent),
    }
    done = subprocess.run(argv, cwd=folder, input=stdin, env=env, capture_output=True)
    assert done.returncode in allowed, done.stdout + done.stderr
    return done.stdout


def git(folder, *arguments):
    """What git prints for a student who runs it in this folder."""
    identity = ("-c", "user.name=A student", "-c", "user.email=student@example.invalid")
    return tool(folder, "git", *identity, *arguments).decode()
