"""Arguments that several commands share, and the names that the shell completes them with."""

import argparse
from collections.abc import Callable, Iterable
from typing import Any

import hacklab


def completing(
    action: argparse.Action, names: Callable[[], Iterable[str]], files: bool = False
) -> None:
    """Let the shell complete this argument with `names`, which is called only then."""

    def complete(prefix: str, **more: Any) -> list[str]:
        from argcomplete.completers import FilesCompleter

        paths: Any = FilesCompleter
        stacked = prefix[: prefix.rfind("+") + 1]
        found = [stacked + name for name in names()]
        return [*found, *(paths()(prefix, **more) if files and prefix else ())]

    action.completer = complete  # type: ignore[attr-defined]


def hacks() -> list[str]:
    return hacklab.Lab().hacks.names()


def solvers() -> list[str]:
    return ["base", *hacks(), *hacklab.Lab().portfolios.names()]


def add_hack(parser: argparse.ArgumentParser) -> None:
    completing(parser.add_argument("name", metavar="NAME", help="the hack"), hacks)


def add_against(parser: argparse._ActionsContainer, default: str) -> None:
    help = f"the solver that the others are set against (default: {default})"
    completing(parser.add_argument("--against", metavar="SOLVER", help=help), solvers)


def add_suites(parser: argparse._ActionsContainer, help: str) -> None:
    action = parser.add_argument(
        "--suite", dest="suites", action="append", default=[], metavar="NAME|PATH", help=help
    )
    completing(action, suites, files=True)


def suites() -> list[str]:
    return [each.name for each in hacklab.Lab().suites()]


def add_track(parser: argparse._ActionsContainer) -> None:
    def names() -> Iterable[str]:
        from hacklab.tracks.track import tracks

        return tracks()

    help = "the kind of problem (default: it follows from the files)"
    completing(parser.add_argument("--track", metavar="T", help=help), names)


def add_rules(parser: argparse._ActionsContainer, help: str) -> None:
    def names() -> Iterable[str]:
        from hacklab.tracks.rules.rules import rule_sets

        return rule_sets()

    completing(parser.add_argument("--rules", metavar="R", help=help), names)


def add_secret_seed(parser: argparse._ActionsContainer) -> None:
    help = "use instances drawn from this text, which no run and no report gets to see"
    parser.add_argument("--secret-seed", metavar="TEXT", help=help)


def add_json(parser: argparse._ActionsContainer, default: object = False) -> None:
    parser.add_argument(
        "--json", action="store_true", default=default, help="print one JSON document"
    )


def add_instances(parser: argparse.ArgumentParser) -> None:
    help = "show each instance and every detail, not the table by family"
    parser.add_argument("--instances", action="store_true", help=help)
