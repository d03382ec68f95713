"""python -m measure.parallel SUITE: a portfolio against the base on one core, in wall time."""

import argparse
import sys
from pathlib import Path
from statistics import geometric_mean

from hacklab.common.errors import HacklabError
from hacklab.common.scratch import scratch
from hacklab.common.words import Verdict
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.spelling import BASE, with_options
from hacklab.running.cores import claimed
from hacklab.running.limits import Limits
from hacklab.running.process import execute
from hacklab.solvers.portfolio_cores import Lineup
from hacklab.solvers.resolver import Resolver
from hacklab.solvers.solver import Solver
from hacklab.suites.instance import Instance
from hacklab.suites.suite import load_suite
from hacklab.tracks.command import command_for
from hacklab.tracks.judgement import Attempt, ProofDuty
from hacklab.tracks.parallel import TRACK
from hacklab.tracks.rules.rules import Call

MEMORY_MB = 4096
COLUMNS = ("sharing", "no sharing", "virtual best")


def seconds(solver: Solver, instance: Instance, asked: argparse.Namespace) -> float:
    """Twice the limit if it gives no answer. Models are checked, and proofs only written."""
    rules, limits = TRACK.rules(), Limits.by_wall(asked.timeout, MEMORY_MB, asked.cores)
    with scratch() as folder, claimed(asked.cores) as (cores, _):
        call = Call(
            instance.path, folder, asked.timeout, MEMORY_MB, 1, 1, asked.proofs, solver.directory
        )
        execution = execute(command_for(solver, TRACK, rules, call), limits, folder, cores=cores)
        found = TRACK.read(Attempt(call, rules, ProofDuty.OFF, known=instance.status), execution)
    if found.verdict in (Verdict.WRONG, Verdict.CRASH):
        sys.exit(f"{solver.name} on {instance.name}: {found.reason}")
    return execution.wall if found.verdict.stands else 2 * float(asked.timeout)


def contenders(asked: argparse.Namespace) -> tuple[Solver, list[list[Solver]]]:
    """The base, and for each column the solvers whose best time counts."""
    resolver = Resolver(HackCollection(Path.cwd()))
    spelling = resolver.on_cores(asked.portfolio, asked.cores)
    lineup = resolver.source(spelling)
    assert isinstance(lineup, Lineup)
    members = [member.solver for member in lineup.portfolio.members]
    columns = [[spelling], [with_options(spelling, {"share": "false"})], members]
    return resolver.resolve(BASE), [list(map(resolver.resolve, each)) for each in columns]


def race(asked: argparse.Namespace) -> None:
    base, columns = contenders(asked)
    rows = []
    print(f"{'instance':44} {'base':>9}", *(f"{name:>13}" for name in COLUMNS))
    for instance in load_suite(asked.suite, Path.cwd()).instances:
        if (own := seconds(base, instance, asked)) >= asked.least:
            rows.append([own / min(seconds(s, instance, asked) for s in each) for each in columns])
            ratios = (f"{ratio:12.2f}×" for ratio in rows[-1])
            print(f"{instance.name[:44]:44} {own:7.2f} s", *ratios, flush=True)
    means = (f"{geometric_mean(column):12.2f}×" for column in zip(*rows, strict=True))
    print(f"{f'geometric mean of {len(rows)}, on {asked.cores} cores':54}", *means)


def main() -> None:
    parser = argparse.ArgumentParser("python -m measure.parallel", description=__doc__)
    parser.add_argument("suite", help="a suite's name, a folder, a glob or a file")
    parser.add_argument("--portfolio", default="portfolio", help="or a hack, to be varied")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--least", type=float, default=0, help="seconds that the base must need")
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--proofs", action="store_true", help="all solvers write proofs")
    try:
        race(parser.parse_args())
    except HacklabError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
