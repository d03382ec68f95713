"""`hacklab solve`."""

import argparse
import os
import signal
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

import hacklab
from hacklab.cli import arguments as shared
from hacklab.cli import signals
from hacklab.cli.parser import Commands, assignment, command, whole
from hacklab.cli.streams import say, tell
from hacklab.common.words import Verdict


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "solve",
        run,
        "solve one file",
        "hacklab solve puzzle.cnf.xz --hack lbd --proof puzzle.drat",
        "hacklab solve hard.cnf --cores 8",
        "hacklab solve tiny.cnf --explain",
        "hacklab solve tiny.cnf --hack mine --interpreted",
        more="Prints competition output, checks a model, and exits 10 (SAT), 20 (UNSAT), "
        "30 (optimum) or 0. It runs in your terminal, with no limits and no sandbox.",
    )
    option = parser.add_argument
    option("file", nargs="?", metavar="FILE", help="the instance; - is standard input")
    solver = option("--hack", metavar="SOLVER", help="default: base, or portfolio with --cores")
    shared.completing(solver, shared.solvers, files=True)
    shared.add_track(parser)
    option("--cores", type=whole(1), metavar="N", help="search on so many cores, sharing clauses")
    option("--no-pre", action="store_true", help="search without preprocessing")
    option("--proof", type=Path, metavar="FILE", help="write a DRAT proof")
    option("--text-proof", action="store_true", help="write it as text, not in binary")
    option("--interpreted", action="store_true", help="as Python, so breakpoint() works")
    option("--explain", action="store_true", help="print every step of the search")
    form, help = "NAME=VALUE", "one of MiniSat's options; a switch is NAME=true or NAME=false"
    option("--option", type=assignment(form), action="append", default=[], metavar=form, help=help)


def run(arguments: argparse.Namespace) -> int:
    from hacklab.lab.solving import STANDARD_INPUT, Solving

    if arguments.file is None and sys.stdin.isatty():
        arguments.parser.error("name a FILE, or pipe one in")
    asked = Solving(
        file=arguments.file or STANDARD_INPUT,
        solver=arguments.hack,
        options=dict(arguments.option) | ({"pre": "false"} if arguments.no_pre else {}),
        track=arguments.track,
        proof=arguments.proof,
        text_proof=arguments.text_proof,
        interpreted=arguments.interpreted,
        explain=arguments.explain,
        cores=arguments.cores,
    )
    debugging = arguments.interpreted and os.isatty(0) and os.isatty(1)
    received: list[int] = []
    with ExitStack() as forwarding, ExitStack() as waiting:
        if sys.stderr.isatty():
            from hacklab.cli.progress import Meter

            waiting.enter_context(Meter()).show("Building the solver, once for each edit")

        def pass_on(solver: int, number: int) -> None:
            received.append(number)
            # The terminal sends Ctrl-C to both, and a debugger would act on each.
            if not (debugging and number == signal.SIGINT):
                with suppress(ProcessLookupError):
                    os.kill(solver, number)

        def started(solver: int) -> None:
            waiting.close()
            forwarding.enter_context(signals.handled_by(lambda number: pass_on(solver, number)))

        solved = hacklab.Lab().solve(asked, None if debugging else sys.stdout.buffer, started)
    found = solved.judgement
    if found and found.verdict is Verdict.WRONG:
        tell(f"error: the answer is wrong: {found.reason}.")
    elif found and found.verdict is Verdict.VERIFIED:
        say(f"c verified: {found.reason}")
    elif found and found.objective is not None:
        say(f"c {found.verdict}: {found.reason}")
    elif -solved.status in received:
        return 128 - solved.status
    elif solved.status < 0:
        tell(f"error: {asked.solver or 'the solver'} crashed: {signal.strsignal(-solved.status)}.")
    return solved.exit_code
