"""`hacklab preprocess`."""

import argparse
import sys
from pathlib import Path

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command, whole
from hacklab.cli.streams import say_json, tell


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "preprocess",
        run,
        "shrink a formula by PRS and bounded variable addition",
        "hacklab preprocess puzzle.cnf --out smaller.cnf",
        "hacklab preprocess puzzle.cnf --no-prs --bva D-M --proof steps.drat",
        "hacklab preprocess --suite quick",
        more="For a suite it shows which configuration of BVA reduces more than which.",
    )
    option = parser.add_argument
    option("file", nargs="?", type=Path, metavar="FILE", help="a CNF file")
    shared.add_suites(parser, "compare the 12 configurations on these instances")
    option("--out", type=Path, metavar="FILE", help="default: standard output")
    option("--proof", type=Path, metavar="FILE", help="write the steps as binary DRAT")
    option("--no-prs", action="store_true", help="leave out PRS preprocessing")
    option("--no-bva", action="store_true", help="leave out variable addition")
    help = "queue order D, I or R, and tie-break 3H, M, L or R (default: D-3H)"
    option("--bva", default="D-3H", metavar="CONFIGURATION", help=help)
    option("--seed", type=whole(0), default=1, metavar="N", help="for the random configurations")
    shared.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.file and arguments.file.is_dir():
        arguments.suites, arguments.file = [*arguments.suites, str(arguments.file)], None
    if bool(arguments.file) == bool(arguments.suites):
        arguments.parser.error("give either a FILE or --suite")
    if arguments.file:
        _reduce(arguments)
    elif arguments.out or arguments.proof or arguments.no_bva:
        arguments.parser.error("--out, --proof and --no-bva go with a FILE")
    else:
        _compare(arguments)


def _reduce(arguments: argparse.Namespace) -> None:
    if arguments.json and not arguments.out:
        arguments.parser.error("--json needs --out, since both would go to standard output")
    found = hacklab.Lab().preprocess(
        arguments.file,
        out=arguments.out,
        proof=arguments.proof,
        prs=not arguments.no_prs,
        bva=None if arguments.no_bva else arguments.bva,
        seed=arguments.seed,
    )
    variables, clauses = zip(found.before, found.after, strict=True)
    if arguments.json:
        say_json({"variables": variables, "clauses": clauses})
    elif not arguments.out:
        sys.stdout.buffer.write(found.text)
    tell("{:,} clauses became {:,}, and {:,} variables {:,}.".format(*clauses, *variables))


def _compare(arguments: argparse.Namespace) -> None:
    from hacklab.cli.printer import Printer

    lab = hacklab.Lab()
    suite = lab.suite(*arguments.suites)
    for error in suite.skipped:
        tell(f"skipped: {error}")
    contest = lab.compare_bva(suite, prs=not arguments.no_prs, seed=arguments.seed)
    if arguments.json:
        say_json(contest.to_json())
        return
    printer = Printer()
    printer.table(contest.table())
    printer.line()
    printer.line(f"Of {len(contest.clauses)} instances, those on which the column beat the row.")
    printer.line("Missed: where the row was not the best. Sole best: where the column alone was.")
