"""How long the whole `hacklab compare` command takes over many stored runs.

The peer is the least that a script of one's own would do: read the same rows with Python's
sqlite3 and json modules, and conclude nothing.
"""

import argparse
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from hacklab.common.words import SIGNATURE, Answer, Verdict
from hacklab.results.records import Bench, SolverRecord
from hacklab.results.run import Conditions, Run, RunKey
from hacklab.results.store.store import Store

STORE = Path(".hacklab/results.sqlite")
CONDITIONS = Conditions("sat", "sat2011", 60.0, 4096)
SCRAMBLES = 5
PEER = f"""
import json, sqlite3
rows = sqlite3.connect({str(STORE)!r}).execute("SELECT document FROM runs")
print(len([json.loads(document) for (document,) in rows]))
"""


def made_up_runs(solvers: list[str], count: int) -> Iterator[Run]:
    rng = random.Random(0)
    for number in range(count):
        cell, solver = divmod(number, len(solvers))
        instance, scramble = divmod(cell, SCRAMBLES)
        cpu = min(rng.lognormvariate(1, 1.5), CONDITIONS.timeout)
        solved = cpu < CONDITIONS.timeout
        yield Run(
            key=RunKey(f"{solver:064x}", f"{instance:064x}", scramble + 1, 0, CONDITIONS, "host"),
            solver=solvers[solver],
            instance=f"instance-{instance}.cnf",
            category="application",
            family=f"family-{instance % 20}",
            answer=(Answer.SAT, Answer.UNSAT)[instance % 2] if solved else Answer.UNKNOWN,
            verdict=Verdict.VERIFIED if solved else Verdict.TIMEOUT,
            cpu=cpu,
            wall=cpu * 1.01,
            memory_mb=rng.uniform(20, 200),
            signature={name: rng.randrange(10**7) for name in SIGNATURE},
            counters={f"counter_{index}": rng.randrange(10**6) for index in range(6)},
            tail="c a line of the solver's output\n" * 20,
        )


def fill(lab: Path, solvers: list[str], count: int) -> None:
    records = tuple(SolverRecord(name, f"{index:064x}") for index, name in enumerate(solvers))
    with Store(lab / STORE) as store:
        bench = store.begin(Bench(solvers=records))
        store.add_all(made_up_runs(solvers, count), bench.id)
        store.finish(bench.id)


def seconds_of(command: list[str], lab: Path) -> float:
    started = time.perf_counter()
    subprocess.run(command, cwd=lab, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100_000)
    parser.add_argument("--hacks", type=int, default=1)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    hacks = [f"hack-{number}" for number in range(arguments.hacks)]
    hacklab = shutil.which("hacklab", path=Path(sys.executable).parent) or "hacklab"
    commands = {
        "sqlite3 and json": [sys.executable, "-c", PEER],
        "compare": [hacklab, "compare", *hacks],
        "compare --json": [hacklab, "compare", *hacks, "--json"],
    }
    with tempfile.TemporaryDirectory() as folder:
        fill(Path(folder), ["base", *hacks], arguments.runs)
        rounds = [
            [seconds_of(command, Path(folder)) for command in commands.values()]
            for _ in range(arguments.repeats)
        ]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print(f"{arguments.runs:,} stored runs, median wall time of {arguments.repeats}:")
    for name, median in zip(commands, medians, strict=True):
        print(f"  {name:<18}{median:6.2f} s  {median / medians[0]:5.2f}× the peer's time")


if __name__ == "__main__":
    main()
