"""`hacklab check`."""

import argparse
import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command, seconds, whole
from hacklab.cli.streams import say_json, tell, warn

if TYPE_CHECKING:
    from hacklab.lab.check.findings import Check
    from hacklab.lab.lab import Lab
    from hacklab.lab.request import Request
    from hacklab.results.outcome import Outcome

MOST_LISTED = 30


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "check",
        run,
        "find out whether a hack is sound, and whether it does anything",
        "hacklab check mine",
        "hacklab check mine --track mus",
        "hacklab check handins/ --report class.html",
        more="It is sized, built and fuzzed, with models and proofs verified. A failure is shrunk "
        "to a tiny formula. Exits 1 if a hack has a problem.",
    )
    option = parser.add_argument
    help = "a hack, a stack, a hack file or a folder of them"
    shared.completing(option("names", nargs="+", metavar="NAME", help=help), shared.hacks, True)
    shared.add_json(parser)
    option("--track", metavar="T", help="try this track too, on its smallest instances")
    option("--interpreted", action="store_true", help="build nothing, and do less work")
    option("--replay", type=Path, metavar="FILE", help="try only this counterexample or formula")
    ranking = parser.add_argument_group("ranking a class")
    help = "then bench those that pass, and write a report with a line for every hack"
    ranking.add_argument("--report", type=Path, metavar="FILE", help=help)
    shared.add_suites(ranking, "what to bench on (default: quick)")
    ranking.add_argument("--timeout", type=seconds, metavar="S", help="CPU seconds a run")
    ranking.add_argument("--scrambles", type=whole(0), metavar="K", help="of each instance")


def run(arguments: argparse.Namespace) -> int:
    is_one = len(arguments.names) == 1 and not _is_folder(arguments.names[0])
    if arguments.replay and (arguments.report or not is_one):
        arguments.parser.error("--replay takes one hack, and no --report")
    if arguments.report and arguments.interpreted:
        arguments.parser.error("a bench compiles its hacks: leave out --interpreted or --report")
    for_bench = arguments.suites or arguments.timeout or arguments.scrambles is not None
    if for_bench and not arguments.report:
        arguments.parser.error("--suite, --timeout and --scrambles go with --report FILE")
    checks = [_check_one(arguments)] if is_one and not arguments.report else _check_all(arguments)
    return int(not all(each.ok for each in checks))


def _is_folder(name: str) -> bool:
    return name not in shared.solvers() and os.path.isdir(name)  # noqa: PTH112 (Path's can raise)


def _check_one(arguments: argparse.Namespace) -> "Check":
    from hacklab.cli.checked import show_check
    from hacklab.cli.progress import Meter

    lab = hacklab.Lab()
    with Meter() as meter:
        done = lab.check(
            arguments.names[0],
            track=arguments.track,
            progress=meter.show,
            interpreted=arguments.interpreted,
            replay=arguments.replay,
        )
    if arguments.json:
        say_json(done.to_json())
    else:
        show_check(done, replayed=bool(arguments.replay))
    return done


def _check_all(arguments: argparse.Namespace) -> "list[Check]":
    from hacklab.cli.checked import show_class
    from hacklab.cli.progress import Meter

    lab = hacklab.Lab()
    if arguments.report:  # Whatever is wrong with the bench should show before the waiting.
        from hacklab.results.reports.writing import report_form

        report_form(arguments.report)
        lab.plan(_request(arguments, ["base"]))
    for folder in filter(_is_folder, arguments.names):
        _warn_of_other_files(Path(folder))
    with Meter() as meter:
        checks = lab.check_all(
            *arguments.names,
            track=arguments.track,
            progress=meter.show,
            interpreted=arguments.interpreted,
        )
    if not arguments.json:
        show_class(checks)
    document: dict[str, object] = {"ok": all(each.ok for each in checks)}
    document["checks"] = [each.to_json() for each in checks]
    if arguments.report:
        outcome = _rank(lab, arguments, checks)
        document["summary"] = [dict(vars(line)) for line in outcome.summary]
    if arguments.json:
        say_json(document)
    return checks


def _warn_of_other_files(folder: Path) -> None:
    """A student who hands in `hack.zip` or `hack.patch.txt` must not vanish unnoticed."""
    from hacklab.results.wording import count, listing, one_line
    from hacklab.solvers.hack import hack_files

    others = [
        str(path)
        for path in sorted({*folder.rglob("*")} - {*hack_files(folder)})
        if not (path.is_dir() or any(part[0] == "." for part in path.relative_to(folder).parts))
    ]
    if others:
        files = f"{count(len(others), 'file')}: {one_line(listing(others, MOST_LISTED))}"
        warn(f"left out {files}. A hack is a file that ends in .patch or .diff.")


def _rank(lab: "Lab", arguments: argparse.Namespace, checks: "list[Check]") -> "Outcome":
    from hacklab.cli.outcome import show
    from hacklab.cli.progress import Meter
    from hacklab.cli.watching import Watcher
    from hacklab.lab.check.ranking import with_failed

    request = _request(arguments, [each.name for each in checks if each.ok] or ["base"])
    with Meter() as meter:
        plan = with_failed(lab.plan(request, meter.reading), checks)
        outcome = Watcher(meter).watch(lab.experiment(plan))
    lab.report(outcome, arguments.report)
    if not arguments.json:  # Those who failed have had their lines above.
        show(replace(outcome, bench=replace(outcome.bench, absent={})), as_json=False)
    tell(f"Wrote {arguments.report}.")
    return outcome


def _request(arguments: argparse.Namespace, solvers: list[str]) -> "Request":
    from hacklab.lab.request import Request

    given = {name: getattr(arguments, name) for name in ("suites", "track", "timeout", "scrambles")}
    return Request(solvers, **given)
