"""`hacklab verify`."""

import argparse
from pathlib import Path

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command
from hacklab.cli.streams import say, say_json
from hacklab.common.words import Verdict


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "verify",
        run,
        "judge a saved output or proof",
        "hacklab verify puzzle.cnf --output puzzle.out",
        "hacklab verify puzzle.cnf --output puzzle.out --exit-code 10 --rules sat2003",
        "hacklab verify puzzle.cnf --proof puzzle.drat",
        "hacklab verify game.qdimacs --proof game.qrp",
        more="Exits 1 if it is wrong.",
    )
    option = parser.add_argument
    option("file", type=Path, metavar="FILE", help="the instance")
    option("--output", type=Path, metavar="FILE", help="what the solver printed")
    option("--exit-code", type=int, metavar="N", help="what it exited with")
    option(
        "--proof", type=Path, metavar="FILE", help="DRAT, LRAT, FRAT, RES, QRP, VeriPB or another"
    )
    shared.add_track(parser)
    shared.add_rules(
        parser, "sat2003, sat2011, sat2024, pb2024 or pb2024-cert (default: the track's)"
    )
    shared.add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.exit_code is not None and not arguments.output:
        arguments.parser.error("--exit-code goes with --output")
    given = ("output", "exit_code", "proof", "track", "rules")
    found = hacklab.Lab().verify(arguments.file, **{key: getattr(arguments, key) for key in given})
    if arguments.json:
        say_json(found.to_json())
    else:
        say(f"{found.answer}, {found.verdict}" + (f": {found.reason}" if found.reason else ""))
    return int(found.verdict is Verdict.WRONG)
