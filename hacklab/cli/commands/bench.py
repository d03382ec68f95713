"""`hacklab bench`."""

import argparse
from dataclasses import fields, replace
from typing import TYPE_CHECKING

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli.parser import Commands, assignment, command, seconds, whole
from hacklab.cli.streams import tell
from hacklab.common.errors import InputError

if TYPE_CHECKING:
    from hacklab.lab.request import Request


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "bench",
        run,
        "run solvers side by side, and say which is faster",
        "hacklab bench lbd",
        "hacklab bench lbd ema lbd+ema --suite standard",
        "hacklab bench base --sweep rfirst=25,50,200",
        "hacklab bench cad --solver 'cad=cadical BENCHNAME PROOFFILE'",
        "hacklab bench handins/ --suite my-cnfs/ --timeout 10",
        "hacklab bench portfolio --track parallel --cores 4",
        more="Every answer is verified and every run stored, so the same command resumes.",
    )
    help = "base, a hack (lbd, lbd@3, lbd+ema, lbd:rfirst=50), a hack file, "
    help += "a class's folder or archive, a portfolio, pysat:NAME, minisat, cadical, picosat, "
    help += "or a name from --solver or hacklab.yaml"
    named = parser.add_argument("solvers", nargs="+", metavar="SOLVER", help=help)
    shared.completing(named, shared.solvers, files=True)
    shared.add_json(parser)
    shared.add_instances(parser)
    _add_choice(parser.add_argument_group("what to run"))
    _add_limits(parser.add_argument_group("limits and machines"))
    _add_method(parser.add_argument_group("method"))


def _add_choice(group: argparse._ArgumentGroup) -> None:
    shared.add_against(group, "base")
    shared.add_suites(group, "a suite, folder, glob or file; may be repeated (default: quick)")
    shared.add_track(group)
    shared.add_rules(group, "sat2003, sat2011 or sat2024 (default: 2011's, ranked by PAR-2)")
    for flag, dest, form, help in (
        ("--solver", "external", "NAME=COMMAND", "define an external solver"),
        ("--sweep", "sweep", "OPTION=A,B,C", "try each value; several sweeps multiply"),
    ):
        read = assignment(form)
        group.add_argument(
            flag, dest=dest, type=read, action="append", default=[], metavar=form, help=help
        )


def _add_limits(group: argparse._ArgumentGroup) -> None:
    option = group.add_argument
    help = "CPU seconds a run; wall seconds on the parallel track (default: the suite's, or 60)"
    option("--timeout", type=seconds, metavar="S", help=help)
    option("--memory", type=whole(1), metavar="MB", help="memory a run (default: 4096)")
    option("--jobs", type=whole(1), metavar="N", help="runs at a time (default: one a core)")
    help = "cores a run on the parallel track (default: all); --against keeps one"
    option("--cores", type=whole(1), metavar="N", help=help)
    option("--scheduler", metavar="ADDRESS", help="run on a Dask cluster, or on `slurm`")


def _add_method(group: argparse._ArgumentGroup) -> None:
    option = group.add_argument
    help = "scrambles of each instance; 0 runs the files as they are "
    help += "(default: what the suite says, or 3)"
    option("--scrambles", type=whole(0), metavar="K", help=help)
    option("--seed", type=whole(0), metavar="N", help="picks scrambles and order (default: 0)")
    shared.add_secret_seed(group)
    help = "ask for proofs and check them (default: yes)"
    option("--proofs", action=argparse.BooleanOptionalAction, help=help)
    option("--fresh", action="store_true", help="run again what is already stored")
    option("--until-decided", action="store_true", help="stop once there is a conclusion")
    help = "two phases, as in 2011: the best N run again with more time"
    option("--finalists", type=whole(1), metavar="N", help=help)
    help = "the second phase's limit (default: 5000/1200 of the first's)"
    option("--final-timeout", type=seconds, metavar="S", help=help)


def run(arguments: argparse.Namespace) -> int:
    from hacklab.cli.bench_events import Watcher
    from hacklab.cli.outcome import show
    from hacklab.cli.progress import Meter

    lab, request, meter = hacklab.Lab(), request_from(arguments), Meter()
    watcher = Watcher(meter)
    try:
        with meter:
            plan = lab.plan(request, meter.reading)
            outcome = watcher.watch(lab.experiment(plan))
    except KeyboardInterrupt:
        if watcher.has_runs:
            again = replace(request, fresh=False).command_line
            tell(f"Stopped. Finished runs are kept. To resume: {again}")
        raise
    return show(lab, outcome, as_json=arguments.json, instances=arguments.instances)


def request_from(arguments: argparse.Namespace) -> "Request":
    from hacklab.lab.request import Request

    given = {each.name: getattr(arguments, each.name) for each in fields(Request)}
    given["external"] = _once_each("--solver", arguments.external)
    given["sweep"] = {
        name: [value.strip() for value in values.split(",") if value.strip()]
        for name, values in _once_each("--sweep", arguments.sweep).items()
    }
    return Request(**given)


def _once_each(flag: str, pairs: list[tuple[str, str]]) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, value in pairs:
        if found.setdefault(name, value) != value:
            raise InputError(f"{flag} names {name!r} twice.", "Keep one of the two.")
    return found
