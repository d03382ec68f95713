"""python -m measure.agreement REAL: does a suite rank solvers as real instances do?

Each solver is benched against the base on the suite and on the real instances, and the
logarithms of the two speed-ups are correlated. The runs are stored in a lab, so the same command
resumes, and a later one makes only the runs that are missing.
"""

import argparse
import logging
import math
import statistics
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace

from hacklab import Lab
from hacklab.common.errors import HacklabError
from hacklab.lab.events import Finished, Notice, RunEnded
from hacklab.lab.request import Request

CHOSE_THE_SUITES = ("lbd", "champion", "lrb", "glucose", "cadical", "kissat")
HELD_BACK = (
    *("modern", "tiers", "vivify", "glucose-restarts", "reason-bump"),
    *("chb", "vmtf", "contrasat", "no-phase-saving"),
)
"""Hacks, good and bad, that were never run while `quick` and `standard` were sized."""

RUNS_BETWEEN_LINES = 50


def speedups(lab: Lab, request: Request) -> dict[str, float]:
    plan = lab.plan(request)
    print(plan.command_line, file=sys.stderr)
    with lab.experiment(plan) as experiment:
        for event in experiment:
            match event:
                case Notice():
                    print(f"  {event.text}", file=sys.stderr)
                case RunEnded(done=done) if done % RUNS_BETWEEN_LINES == 0:
                    print(f"  {done} runs made", file=sys.stderr)
                case Finished(outcome):
                    return {one.solver: one.speedup for one in outcome.comparisons if one.speedup}
    return {}


def report(names: Sequence[str], suite: Mapping[str, float], real: Mapping[str, float]) -> None:
    measured = sorted(
        (name for name in names if name in suite and name in real), key=real.__getitem__
    )
    print(f"{'solver':24} {'suite':>6} {'real':>6}")
    for name in reversed(measured):
        note = "  helped to choose the suite" * (name in CHOSE_THE_SUITES)
        print(f"{name:24} {suite[name]:6.2f} {real[name]:6.2f}{note}")
    if absent := [name for name in names if name not in measured]:
        print(f"No speed-up, so left out: {', '.join(absent)}.")
    print(correlation(measured, suite, real), end="\n\n", flush=True)


def correlation(
    measured: Sequence[str], suite: Mapping[str, float], real: Mapping[str, float]
) -> str:
    held_back = [name for name in measured if name not in CHOSE_THE_SUITES]
    logs = ([math.log(side[name]) for name in held_back] for side in (suite, real))
    try:
        found = f"correlate at {statistics.correlation(*logs):.2f}"
    except statistics.StatisticsError:
        found = "are too few or too alike to correlate"
    return f"For the {len(held_back)} solvers that played no part, the logarithms {found}."


def main() -> None:
    parser = argparse.ArgumentParser("python -m measure.agreement", description=__doc__)
    option = parser.add_argument
    option("real", metavar="REAL", help="a folder or suite of real instances")
    option("solvers", nargs="*", metavar="SOLVER", default=HELD_BACK, help="default: nine hacks")
    option("--suite", default="quick", help="the suite to judge (default: quick)")
    option("--lab", default=".", metavar="FOLDER", help="where the runs are stored")
    option("--scrambles", type=int, default=3, metavar="N", help="on both sides (default: 3)")
    option("--timeout", type=float, default=15, metavar="S", help="on REAL (default: 15)")
    option("--seed", type=int, metavar="N")
    option("--jobs", type=int, metavar="N")
    option("--proofs", action="store_true", help="check proofs too, which nearly doubles the wait")
    asked = parser.parse_intermixed_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    lab = Lab(asked.lab)
    common = Request(asked.solvers, seed=asked.seed, jobs=asked.jobs, proofs=asked.proofs)
    # A scramble at a time, so that there is a first figure long before the last.
    for scrambles in range(1, asked.scrambles + 1):
        request = replace(common, scrambles=scrambles)
        suite = speedups(lab, replace(request, suites=[asked.suite]))
        real = speedups(lab, replace(request, suites=[asked.real], timeout=asked.timeout))
        print(f"Speed-ups over the base after scramble {scrambles} of {asked.scrambles}:")
        report(asked.solvers, suite, real)


if __name__ == "__main__":
    try:
        main()
    except HacklabError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command resumes.")
