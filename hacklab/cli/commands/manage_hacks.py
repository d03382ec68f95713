"""`hacklab import`, `rename`, `delete`, `restore`, `revisions` and `revert`: keeping hacks."""

import argparse
import shlex
from pathlib import Path

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command, whole
from hacklab.cli.streams import say, shown


def add(commands: Commands) -> None:
    examples = ("hacklab import ada.patch", "hacklab import changes.diff --name ada")
    parser = command(commands, "import", take_in, "take in someone else's hack file", *examples)
    parser.add_argument("file", type=Path, metavar="FILE", help="a hack, or a bare diff")
    parser.add_argument("--name", metavar="NAME", help="its name here (default: the file's)")

    parser = command(commands, "rename", rename, "rename a hack", "hacklab rename mine lazy")
    shared.add_hack(parser)
    parser.add_argument("new_name", metavar="NEW", help="its new name")

    summary = "delete a hack, in a way that can be undone"
    shared.add_hack(command(commands, "delete", delete, summary, "hacklab delete mine"))

    summary = "bring back a deleted hack"
    parser = command(commands, "restore", restore, summary, "hacklab restore mine")
    name = parser.add_argument("name", nargs="?", metavar="NAME", help="leave it out for a list")
    shared.completing(name, lambda: hacklab.Lab().hacks.deleted())

    summary, more = "list a hack's revisions", "Each version that is run becomes one."
    example = "hacklab revisions mine"
    shared.add_hack(command(commands, "revisions", revisions, summary, example, more=more))

    summary, more = "take a hack back to a revision", "What it is now is kept as a revision."
    parser = command(commands, "revert", revert, summary, "hacklab revert mine 2", more=more)
    shared.add_hack(parser)
    parser.add_argument("revision", type=whole(1), metavar="REVISION", help="its number")


def take_in(arguments: argparse.Namespace) -> None:
    collection = hacklab.Lab().hacks
    name = collection.import_file(arguments.file, arguments.name)
    say(f"Imported {name} as {shown(collection.entry(name).path)}.")
    say(f"Next: hacklab show {name}\n      hacklab bench {name}")


def rename(arguments: argparse.Namespace) -> None:
    hacklab.Lab().hacks.rename(arguments.name, arguments.new_name)
    say(f"{arguments.name} is now {arguments.new_name}.")


def delete(arguments: argparse.Namespace) -> None:
    hacklab.Lab().hacks.delete(arguments.name)
    say(f"Deleted {arguments.name}. To undo: hacklab restore {shlex.quote(arguments.name)}")


def restore(arguments: argparse.Namespace) -> None:
    collection = hacklab.Lab().hacks
    if arguments.name:
        collection.restore(arguments.name)
        say(f"Restored {arguments.name}.")
    else:
        say("\n".join(collection.deleted()) or "No hack has been deleted.")


def revisions(arguments: argparse.Namespace) -> None:
    collection, name = hacklab.Lab().hacks, arguments.name
    found = collection.revisions(name)
    if not found:
        collection.patched(name)  # Refuses a mistyped name.
        say(f"{name} has no revisions yet. It gets its first when it is run.")
    for revision in found:
        say(f"{name}@{revision.number:<4} {revision.saved:%Y-%m-%d %H:%M}")


def revert(arguments: argparse.Namespace) -> None:
    name = arguments.name
    left = hacklab.Lab().hacks.revert(name, arguments.revision)
    say(f"{name} is back at revision {arguments.revision}. What it was is {name}@{left}.")
