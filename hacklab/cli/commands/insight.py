"""`hacklab profile` and `hacklab trace`."""

import argparse
from pathlib import Path

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, Parser, command, seconds
from hacklab.cli.streams import say_json, shown, tell


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "profile",
        run_profile,
        "show where a hack's time goes",
        "hacklab profile mine",
        "hacklab profile mine --suite hard.cnf --against lbd",
        more="Samples the compiled solver on up to 8 instances, and ranks its phases, its "
        "functions and the hack's own lines by their share of the time, beside the base.",
    )
    _add_common(parser, "CPU seconds a run (default: 16, shared among the instances)")
    shared.add_suites(parser, "a suite, folder or file; may be repeated (default: as for bench)")

    parser = command(
        commands,
        "trace",
        run_trace,
        "plot a hack's search over time",
        "hacklab trace ema puzzle.cnf",
        "hacklab trace lbd sorting-words5.cnf --out lbd.pdf",
        more="Plots restarts, learnt clauses, the trail and the hack's own counters on one "
        "instance, beside the base. The hack needs no code for it, and searches as it always does.",
    )
    _add_common(parser, "CPU seconds for each solver (default: 20)")
    parser.add_argument("file", metavar="FILE", help="a file, or an instance of the last bench")
    shared.add_suites(parser, "look for the instance here, not in the last bench")
    help = "also write it as .svg, .pdf, .html, .csv or .json"
    parser.add_argument("--out", type=Path, metavar="FILE", help=help)


def _add_common(parser: Parser, timeout: str) -> None:
    hack = parser.add_argument("solver", metavar="HACK", help="a hack, a stack, or base")
    shared.completing(hack, shared.solvers, files=True)
    shared.add_against(parser, "base")
    parser.add_argument("--timeout", type=seconds, metavar="S", help=timeout)
    shared.add_track(parser)
    shared.add_json(parser)


def run_profile(arguments: argparse.Namespace) -> None:
    from hacklab.cli.insight_report import show_profile
    from hacklab.cli.progress import Meter

    with Meter() as meter:
        profile = hacklab.Lab().profile(
            arguments.solver,
            against=arguments.against,
            suites=arguments.suites,
            track=arguments.track,
            timeout=arguments.timeout,
            progress=lambda doing: meter.show(f"Profile: {doing}"),
        )
    if arguments.json:
        say_json(profile.to_json())
    else:
        show_profile(profile)


def run_trace(arguments: argparse.Namespace) -> None:
    from hacklab.cli.insight_report import show_trace
    from hacklab.cli.progress import Meter

    with Meter() as meter:
        trace = hacklab.Lab().trace(
            arguments.solver,
            arguments.file,
            against=arguments.against,
            suites=arguments.suites,
            track=arguments.track,
            timeout=arguments.timeout,
            out=arguments.out,
            progress=lambda doing: meter.show(f"Trace: {doing}"),
        )
    if arguments.json:
        say_json(trace.to_json())
    else:
        show_trace(trace)
    if arguments.out:
        tell(f"Wrote {shown(arguments.out)}")
