"""`hacklab compare`, `report` and `benches`: what the stored runs show."""

import argparse
import time
from pathlib import Path
from typing import TYPE_CHECKING

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, Parser, command, seconds, whole
from hacklab.cli.streams import say, say_json
from hacklab.common.errors import InputError
from hacklab.common.words import Ranking

if TYPE_CHECKING:
    from hacklab.results.outcome import Outcome


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "compare",
        compare,
        "compare solvers by their stored runs",
        "hacklab compare lbd ema",
        "hacklab compare lbd --against ema --rules sat2011",
        more="Nothing is run.",
    )
    _add_question(parser)
    shared.add_instances(parser)
    shared.add_json(parser)

    parser = command(
        commands,
        "report",
        report,
        "write a comparison as a page, table or plot",
        "hacklab report lbd --out lbd.html",
        "hacklab report lbd ema --out table.tex",
        more="Nothing is run.",
    )
    _add_question(parser)
    help = "ends in .html, .csv, .json, .md, .tex, .svg or .pdf"
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help=help)

    parser = command(commands, "benches", benches, "list earlier benches", "hacklab benches")
    shared.add_json(parser)


def _add_question(parser: Parser) -> None:
    option = parser.add_argument
    help = "as they were benched (default: those of the last bench)"
    shared.completing(option("solvers", nargs="*", metavar="SOLVER", help=help), shared.solvers)
    shared.add_against(parser, "as benched")
    shared.add_suites(parser, "only runs on these instances; may be repeated")
    option("--timeout", type=seconds, metavar="S", help="only runs under this limit")
    shared.add_rules(parser, "rank as these rules do")
    option("--ranking", choices=[each.value for each in Ranking], help="rank in this way")
    option("--bench", type=whole(1), metavar="N", help="one earlier bench, just as it was")


def _outcome(lab: "hacklab.Lab", arguments: argparse.Namespace) -> "Outcome":
    question = {
        "against": arguments.against,
        "suites": arguments.suites,
        "timeout": arguments.timeout,
        "ranking": Ranking(arguments.ranking) if arguments.ranking else None,
        "rules": arguments.rules,
    }
    if not arguments.bench:
        return lab.compare(*arguments.solvers, **question)
    if arguments.solvers or any(question.values()):
        raise InputError("--bench shows a bench just as it was.", "Give nothing else to choose by.")
    return lab.outcome(arguments.bench)


def compare(arguments: argparse.Namespace) -> int:
    from hacklab.cli.outcome import show

    lab = hacklab.Lab()
    outcome = _outcome(lab, arguments)
    return show(lab, outcome, as_json=arguments.json, instances=arguments.instances)


def report(arguments: argparse.Namespace) -> int:
    from hacklab.cli.outcome import exit_code, warn_of

    lab = hacklab.Lab()
    outcome = _outcome(lab, arguments)
    lab.report(outcome, arguments.out)
    say(f"Wrote {arguments.out}.")
    warn_of(outcome)
    return exit_code(outcome)


def benches(arguments: argparse.Namespace) -> None:
    found = hacklab.Lab().benches()
    if arguments.json:
        keys = ("id", "started", "finished", "suite", "command")
        say_json([{key: getattr(bench, key) for key in keys} for bench in found])
        return
    for bench in reversed(found):
        started = time.strftime("%Y-%m-%d %H:%M", time.localtime(bench.started))
        notes = " (phase 2)" * bool(bench.first_phase) + " (unfinished)" * (not bench.finished)
        say(f"{bench.id:>4}  {started}  {bench.command}{notes}")
    say(f"Next: hacklab compare --bench {found[0].id}" if found else "None yet: hacklab bench lbd")
