"""`hacklab check`."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command, seconds, whole
from hacklab.cli.streams import say_json, tell

if TYPE_CHECKING:
    from hacklab.check.findings import Check

FOR_THE_BENCH = ("suites", "timeout", "scrambles", "jobs", "scheduler")


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "check",
        run,
        "find out whether a hack is sound, and whether it does anything",
        "hacklab check mine",
        "hacklab check mine --track mus",
        "hacklab check handins.zip --report class.html --secret-seed 'some words'",
        more="It is sized, built and run on hundreds of formulas, with every answer verified. "
        "A formula on which it fails is shrunk. Exits 1 if a hack has a problem.",
    )
    option = parser.add_argument
    help = "a hack, a stack, a hack file, or a class's folder or archive"
    shared.completing(option("names", nargs="+", metavar="NAME", help=help), shared.hacks, True)
    shared.add_json(parser)
    option("--track", metavar="T", help="try this track too, on its smallest instances")
    option("--interpreted", action="store_true", help="build nothing, and do less work")
    option("--replay", type=Path, metavar="FILE", help="try only this counterexample or formula")
    help = "also make runs of N conflicts, to reach code that starts late"
    option("--conflicts", type=whole(1), metavar="N", help=help)
    shared.add_secret_seed(parser)
    ranking = parser.add_argument_group("ranking a class")
    help = "then bench those that pass, and write a report with a line for every student"
    ranking.add_argument("--report", type=Path, metavar="FILE", help=help)
    shared.add_suites(ranking, "what to bench on (default: quick)")
    ranking.add_argument("--timeout", type=seconds, metavar="S", help="CPU seconds a run")
    ranking.add_argument("--scrambles", type=whole(0), metavar="K", help="of each instance")
    ranking.add_argument("--jobs", type=whole(1), metavar="N", help="runs at a time")
    ranking.add_argument("--scheduler", metavar="ADDRESS", help="bench on a cluster, or on `slurm`")


def run(arguments: argparse.Namespace) -> int:
    is_one = not (arguments.names[1:] or arguments.report or _is_class(arguments.names[0]))
    if (arguments.replay or arguments.conflicts) and not is_one:
        arguments.parser.error("--replay and --conflicts take one hack, and no --report")
    if arguments.report and arguments.interpreted:
        arguments.parser.error("a bench compiles its hacks: leave out --interpreted or --report")
    given = [name for name in FOR_THE_BENCH if getattr(arguments, name) not in (None, [])]
    if given and not arguments.report:
        arguments.parser.error("the options for ranking a class go with --report FILE")
    if is_one:
        return int(not _check_one(arguments).ok)
    checks = _mark(arguments) if arguments.report else _check_all(arguments)
    return int(not all(each.ok for each in checks))


def _is_class(name: str) -> bool:
    from hacklab.hacks.hand_ins.delivery import is_delivery

    return is_delivery(name) and name not in shared.solvers()


def _check_one(arguments: argparse.Namespace) -> "Check":
    from hacklab.cli.check_report import show_check
    from hacklab.cli.progress import Meter

    lab = hacklab.Lab()
    with Meter() as meter:
        done = lab.check(
            arguments.names[0],
            track=arguments.track,
            progress=meter.show,
            interpreted=arguments.interpreted,
            replay=arguments.replay,
            conflicts=arguments.conflicts,
            secret_seed=arguments.secret_seed,
        )
    if arguments.json:
        say_json(done.to_json())
    else:
        show_check(done, replayed=bool(arguments.replay))
    return done


def _check_all(arguments: argparse.Namespace) -> "list[Check]":
    from hacklab.cli.check_report import show_class
    from hacklab.cli.progress import Meter
    from hacklab.lab.marking import checks_json

    with Meter() as meter:
        checks = hacklab.Lab().check_all(
            *arguments.names,
            track=arguments.track,
            progress=meter.show,
            interpreted=arguments.interpreted,
            secret_seed=arguments.secret_seed,
        )
    if arguments.json:
        say_json(checks_json(checks))
    else:
        show_class(checks)
    return checks


def _mark(arguments: argparse.Namespace) -> "list[Check]":
    from hacklab.cli.bench_events import Watcher
    from hacklab.cli.check_report import show_class
    from hacklab.cli.outcome import show
    from hacklab.cli.progress import Meter
    from hacklab.lab.request import Request

    given = {name: getattr(arguments, name) for name in ("track", "secret_seed", *FOR_THE_BENCH)}
    lab, request = hacklab.Lab(), Request(arguments.names, **given)
    with Meter() as meter:
        marks = lab.mark(request, arguments.report, progress=meter.show, watch=Watcher(meter).watch)
    if arguments.json:
        say_json(marks.to_json())
    else:
        show_class(marks.checks)
        rest = replace(marks.outcome.bench, absent={})  # Those who failed have had their lines.
        show(lab, replace(marks.outcome, bench=rest), as_json=False)
    tell(f"Wrote {arguments.report}.")
    return marks.checks
