"""python -m measure.speed SUITE: the base against the `minisat` on PATH, run for run."""

import argparse
import re
import shutil
import statistics
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from base_solver.library import SIGNATURE
from hacklab.common.errors import HacklabError
from hacklab.hacks.collection import HackCollection
from hacklab.running.limits import Limits
from hacklab.running.process import Command, execute
from hacklab.solvers.resolver import Resolver
from hacklab.suites.instance import Instance
from hacklab.suites.suite import load_suite

MEMORY_MB = 8192


@dataclass(frozen=True)
class Sample:
    cpu: float
    memory_mb: float
    signature: tuple[int, ...] | None  # None unless it answered


class Racer:
    """A program that takes MiniSat's command line and prints its statistics."""

    def __init__(self, start: Command, flags: list[str], timeout: float) -> None:
        self.start, self.flags, self.limits = start, flags, Limits.by_cpu(timeout, MEMORY_MB)

    def run(self, instance: Path, *flags: str) -> Sample:
        argv = (*self.start.argv, *self.flags, *flags, str(instance))
        command = Command(argv, self.start.env, (*self.start.readable, instance))
        with tempfile.TemporaryDirectory() as folder:
            execution = execute(command, self.limits, Path(folder))
            output = execution.output.read_text()
        signature = None
        if execution.exit_code in (10, 20):
            patterns = (rf"^(?:c )?{name.replace('_', ' ')} +: (\d+)" for name in SIGNATURE)
            signature = tuple(int(re.findall(pattern, output, re.M)[0]) for pattern in patterns)
        return Sample(execution.cpu, execution.memory_mb, signature)


def racers(flags: list[str], timeout: float) -> tuple[Racer, Racer]:
    """MiniSat, and the base built as a bench builds it."""
    minisat = shutil.which("minisat")
    if not minisat:
        sys.exit("There is no minisat on PATH. On Debian or Ubuntu: apt install minisat")
    solver = Resolver(HackCollection(Path.cwd())).resolve("base")
    start = tuple(solver.command[: solver.command.index("base_solver") + 1])
    return (
        Racer(Command((minisat,), {}, (Path(minisat),)), flags, timeout),
        Racer(Command(start, solver.env, (*solver.readable, solver.directory)), flags, timeout),
    )


def fastest(samples: list[Sample]) -> Sample:
    return min(samples, key=lambda sample: sample.cpu)


def race(instances: list[Instance], arguments: argparse.Namespace) -> int:
    minisat, base = racers(["-no-pre"] * arguments.no_pre, arguments.timeout)
    ratios: dict[str, list[tuple[float, ...]]] = defaultdict(list)
    differing = 0
    print(f"{'instance':44} {'minisat':>9} {'base':>9} {'speed':>7} {'memory':>16} {'proof':>7}")
    for instance in instances:
        theirs, ours, proving = [], [], []
        for _ in range(arguments.repeats):
            theirs.append(minisat.run(instance.path))
            ours.append(base.run(instance.path))
            if not theirs[0].signature or fastest(theirs).cpu < arguments.least:
                break
            proving.append(base.run(instance.path, "-proof=proof"))
        peer, own = fastest(theirs), fastest(ours)
        if peer.signature and peer.signature != own.signature:
            print(f"{instance.name[:44]:44} DIFFERENT: {peer.signature} and {own.signature}")
            differing += 1
        elif peer.signature and peer.cpu >= arguments.least:
            row = peer.cpu / own.cpu, own.memory_mb / peer.memory_mb, fastest(proving).cpu / own.cpu
            ratios[instance.category].append(row)
            memory = f"{peer.memory_mb:.0f} → {own.memory_mb:.0f} MB"
            times = f"{peer.cpu:7.2f} s {own.cpu:7.2f} s {row[0]:6.2f}×"
            print(f"{instance.name[:44]:44} {times} {memory:>16} {row[2]:6.2f}×", flush=True)
    everything = [row for rows in ratios.values() for row in rows]
    for name, rows in [*sorted(ratios.items()), ("overall", everything)]:
        if rows:
            speed, size, proof = map(statistics.geometric_mean, zip(*rows, strict=True))
            print(f"{f'{name} ({len(rows)})':64} {speed:6.2f}× {size:15.2f}× {proof:6.3f}×")
    print(f"Signatures differ on {differing} of {len(instances)} instances.")
    return 1 if differing else 0


def main() -> int:
    parser = argparse.ArgumentParser("python -m measure.speed", description=__doc__)
    parser.add_argument("suite", help="a suite's name, a folder, a glob or a file")
    parser.add_argument("--no-pre", action="store_true", help="both without preprocessing")
    parser.add_argument("--least", type=float, default=1, help="seconds that MiniSat must need")
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--repeats", type=int, default=1, help="the fastest of so many counts")
    arguments = parser.parse_args()
    try:
        return race(list(load_suite(arguments.suite, Path.cwd()).instances), arguments)
    except HacklabError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    sys.exit(main())
