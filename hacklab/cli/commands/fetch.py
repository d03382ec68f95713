"""`hacklab fetch`."""

import argparse
from pathlib import Path

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, command
from hacklab.cli.streams import say, shown, warn
from hacklab.common.errors import InputError


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "fetch",
        run,
        "download competition instances as a suite",
        "hacklab fetch --track main_2024",
        "hacklab fetch --query 'family like %crypto%' --name crypto",
        "hacklab fetch --list track_main_2024.uri",
        "hacklab fetch --suite real --from my-copies/",
        more="They come from the Global Benchmark Database, or with --suite from the addresses "
        "that a suite lists. The same command resumes.",
    )
    option = parser.add_argument
    option("--track", metavar="T", help="a competition's track, as the database names it")
    option("--query", metavar="QUERY", help="in the database's own language")
    option("--list", dest="uri_list", type=Path, metavar="FILE", help="a .uri list")
    option("--name", metavar="NAME", help="the suite's name")
    option("--server", metavar="URL", help="a mirror of the database")
    suite = option("--suite", metavar="S", help="get the files that this suite lists by address")
    shared.completing(suite, shared.suites, files=True)
    help = "with --suite: take the files from this folder, and download nothing"
    option("--from", dest="source", type=Path, metavar="FOLDER", help=help)


def run(arguments: argparse.Namespace) -> None:
    from hacklab.cli.progress import Meter
    from hacklab.results.display.numbers import count
    from hacklab.suites.fetch.gbd_suite import FetchProgress

    def progress(now: FetchProgress) -> None:
        text = f"{now.done} of {count(now.total, 'file')}"
        text += f", {now.received / 1e6:.1f} MB of the next" if now.received else ""
        meter.show(text, now.done + (now.received / now.size if now.size else 0), now.total)

    keys = ("track", "query", "uri_list", "name", "server", "suite", "source")
    given = {key: value for key in keys if (value := getattr(arguments, key))}
    with Meter() as meter:
        meter.show("Looking for the files")
        fetched = hacklab.Lab().fetch(**given, progress=progress)
    ready = count(len(fetched.files), "instance")
    say(
        f"The cache has {ready} of {fetched.name}."
        if arguments.suite
        else f"{shown(fetched.path)} lists {ready}."
    )
    for error in fetched.failed:
        warn(error)
    if fetched.failed:
        missing = count(len(fetched.failed), "file")
        raise InputError(f"{missing} could not be fetched.", "The same command tries only those.")
    say(f"Next: hacklab bench lbd --suite {fetched.name}")
