"""`hacklab export`."""

import argparse
from pathlib import Path

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command
from hacklab.cli.streams import say


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "export",
        run,
        "package a hack for a competition",
        "hacklab export lbd --out lbd/",
        more="The package builds and runs without hacklab, and is tried in a clean folder first.",
    )
    shared.add_hack(parser)
    option = parser.add_argument
    option("--out", type=Path, required=True, metavar="DIR", help="a new or empty folder")
    option("--force", action="store_true", help="even if the hack fails its check")


def run(arguments: argparse.Namespace) -> None:
    from hacklab.cli.progress import Meter
    from hacklab.hacks.size import SIZE_LIMIT

    with Meter() as meter:
        meter.show(f"Checking, building and trying {arguments.name}")
        package = hacklab.Lab().export(arguments.name, arguments.out, force=arguments.force)
    size = "" if package.size is None else f", size {package.size} / {SIZE_LIMIT}"
    say(f"Exported {arguments.name} to {package.folder}{size}.")
    say(f"Next: finish {package.folder / 'description.md'}")
