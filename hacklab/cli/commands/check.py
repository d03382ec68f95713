"""`hacklab check`."""

import argparse

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command
from hacklab.cli.streams import say


def add(commands: Commands) -> None:
    shared.add_hack(command(commands, "check", run, "test a hack", "hacklab check mine"))


def run(arguments: argparse.Namespace) -> None:
    say(hacklab.Lab().check(arguments.name).summary)
