"""`hacklab suites`: list them, show one, make one from files, or save a part of one."""

import argparse
import math
from dataclasses import replace
from typing import TYPE_CHECKING

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, Parser, command, seconds, whole
from hacklab.cli.streams import say, say_json, shown, warn

if TYPE_CHECKING:
    from hacklab.suites.suite import Suite

_LABELS = {"category": "categories", "family": "families", "status": "statuses"}
_RANGES = {
    "variables": "how many variables",
    "clauses": "how many clauses",
    "seconds": "the base's time, by the stored runs",
}


def add(commands: Commands) -> None:
    make_example = "hacklab suites make mine my-cnfs/"
    subset_example = "hacklab suites subset hard standard --status UNSAT --sample 20"
    examples = ("hacklab suites", make_example, subset_example)
    parser = command(commands, "suites", list_suites, "list suites, and make new ones", *examples)
    shared.add_json(parser)
    actions = parser.add_subparsers(title="commands", dest="suites_command", metavar="COMMAND")

    summary = "list the suites (the default)"
    parser = command(actions, "list", list_suites, summary, "hacklab suites list --json")
    shared.add_json(parser, default=argparse.SUPPRESS)  # Or it would undo a --json before `list`.

    parser = command(actions, "show", show, "list a suite's instances", "hacklab suites show quick")
    _add_sources(parser)

    summary = "list the families that a suite file can generate"
    command(actions, "families", list_families, summary, "hacklab suites families")

    _add_saving(command(actions, "make", make, "save files as a suite", make_example))

    parser = command(actions, "subset", make, "save a part of a suite", subset_example)
    _add_saving(parser)
    option = parser.add_argument
    for label, plural in _LABELS.items():
        help = f"only this {label}; may be repeated"
        option(f"--{label}", dest=plural, action="append", metavar="NAME", help=help)
    for name, help in _RANGES.items():
        option(f"--{name}", type=_range, metavar="LOW..HIGH", help=f"{help}; an end may be open")
    option("--sample", type=whole(1), metavar="N", help="N of those, spread over the families")
    option("--seed", type=whole(0), metavar="N", help="picks the sample (default: 0)")


def _add_sources(parser: Parser) -> None:
    help = "a suite, folder, glob or file"
    sources = parser.add_argument("sources", nargs="+", metavar="SOURCE", help=help)
    shared.completing(sources, shared.suites, files=True)


def _add_saving(parser: Parser) -> None:
    parser.add_argument("name", metavar="NAME", help="it is saved as benchmarks/NAME.yaml")
    _add_sources(parser)
    parser.add_argument("--timeout", type=seconds, metavar="S", help="its default timeout")
    parser.add_argument("--force", action="store_true", help="replace a suite of that name")


def _range(text: str) -> tuple[float | None, float | None]:
    try:
        low, high = (float(end) if end.strip() else None for end in text.split(".."))
        if (low or 0) <= (math.inf if high is None else high):
            return low, high
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a range like 1..10, 1.. or ..10, found {text!r}")


def list_suites(arguments: argparse.Namespace) -> None:
    from hacklab.cli.printer import Printer
    from hacklab.results.display.numbers import NOTHING, one_line
    from hacklab.results.display.tables import Cell, Table

    found = hacklab.Lab().suites()
    if arguments.json:
        problems = [each.problem and str(each.problem) for each in found]
        say_json(
            [
                {**vars(each), "path": str(each.path), "problem": problem}
                for each, problem in zip(found, problems, strict=True)
            ]
        )
    else:
        rows = [
            [
                Cell(one_line(each.name)),
                Cell(f"{each.instances:,}", each.instances),
                Cell(f"{each.timeout:g} s" if each.timeout else NOTHING, each.timeout),
                Cell(one_line(each.description)),
            ]
            for each in found
        ]
        Printer().table(Table(["suite", "instances", "timeout", "description"], rows))
    for each in found:
        if each.problem:
            warn(each.problem)


def list_families(arguments: argparse.Namespace) -> None:
    for family in sorted(hacklab.Lab().families(), key=lambda each: (each.format, each.category)):
        parameters = [
            name if each.default is each.empty else f"{name}: {str(each.default).lower()}"
            for name, each in family.parameters.items()
        ]
        say(f"{family.name} ({family.format}, {family.category}) takes {', '.join(parameters)}")
        say(f"  {family.description}")


def show(arguments: argparse.Namespace) -> None:
    from hacklab.cli.printer import Printer
    from hacklab.results.display.numbers import NOTHING
    from hacklab.results.display.tables import Cell, Table

    rows = [
        [
            *map(Cell, (one.name, one.category, one.family, one.status or NOTHING)),
            *(Cell(f"{size:,}", size) for size in (one.variables, one.clauses)),
        ]
        for one in _loaded(hacklab.Lab(), arguments.sources).instances
    ]
    Printer().table(Table(["instance", *_LABELS, "variables", "clauses"], rows))


def make(arguments: argparse.Namespace) -> None:
    from hacklab.results.display.numbers import count

    lab = hacklab.Lab()
    keys = (*_LABELS.values(), *_RANGES, "sample", "seed")
    chosen = {key: value for key in keys if (value := getattr(arguments, key, None))}
    suite = lab.subset(_loaded(lab, arguments.sources), **chosen)
    suite = replace(suite, timeout=arguments.timeout or suite.timeout)
    path = lab.save_suite(suite, arguments.name, overwrite=arguments.force)
    say(f"Saved {count(len(suite.instances), 'instance')} as {shown(path)}.")
    say(f"Next: hacklab bench lbd --suite {arguments.name}")


def _loaded(lab: "hacklab.Lab", sources: list[str]) -> "Suite":
    from hacklab.cli.progress import Meter

    with Meter() as meter:
        suite = lab.suite(*sources, progress=meter.reading)
    for warning in (*(f"skipped {error}" for error in suite.skipped), *suite.warnings):
        warn(warning)
    return suite
