"""What hacklab adds to a run, and whether its figures agree with GNU time and runlim.

python -m measure.running [--repeats N] [--seconds S]
"""

import argparse
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from hacklab.running.limits import Limits
from hacklab.running.process import Command, Execution, execute

MOST_OVERHEAD_MS, MOST_CPU_GAP, MOST_MEMORY_GAP = 30, 0.03, 0.05
GNU_TIME = "/usr/bin/time"
# Spends a set CPU time, so that separate runs of it are comparable even on a noisy machine.
WORK = """
import os, sys, time
seconds, megabytes, children = float(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
def work():
    held = b"x" * (megabytes << 20)
    while time.process_time() < seconds:
        sum(range(100_000))
for _ in range(children):
    if not os.fork():
        work()
        os._exit(0)
    os.wait()
work()
"""


def under_hacklab(argv: list[str]) -> Execution:
    with tempfile.TemporaryDirectory() as folder:
        done = execute(Command(argv), Limits.by_cpu(600, 2048), Path(folder))
    if not done.succeeded:
        sys.exit(f"{argv[0]} {done.reason}\n{done.tail}")
    return done


def under_gnu_time(argv: list[str]) -> tuple[float, float]:
    said = subprocess.run([GNU_TIME, "-f", "%U %S %M", *argv], capture_output=True, check=True)
    user, system, kilobytes = map(float, said.stderr.split())
    return user + system, kilobytes / 1024


def under_runlim(argv: list[str]) -> tuple[float, float]:
    said = subprocess.run(["runlim", *argv], capture_output=True, text=True, check=True)
    figures = dict(re.findall(r"\[runlim\] (time|space):\s+([\d.]+)", said.stderr))
    return float(figures["time"]), float(figures["space"])


def milliseconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - start)


def overhead(repeats: int) -> bool:
    under_hacklab(["true"])  # builds the supervisor
    bare, supervised = [], []
    for _ in range(repeats):
        bare.append(milliseconds(lambda: subprocess.run(["true"], check=True)))
        supervised.append(milliseconds(lambda: under_hacklab(["true"])))
    plain, ours = statistics.median(bare), statistics.median(supervised)
    print(f"`true`, median of {repeats}: {plain:.1f} ms bare, {ours:.1f} ms under hacklab")
    print(f"overhead: {ours - plain:.1f} ms a run (at most {MOST_OVERHEAD_MS})")
    return ours - plain <= MOST_OVERHEAD_MS


def agreement(seconds: float) -> bool:
    """Each workload must agree with one peer at least, since runlim only samples."""
    peers = {GNU_TIME: under_gnu_time, "runlim": under_runlim}
    peers = {name: peer for name, peer in peers.items() if shutil.which(name)}
    if not peers:
        sys.exit("Install GNU time or runlim to compare with.")
    agreed = []
    for megabytes, children in ((20, 0), (400, 0), (100, 2)):
        argv = [sys.executable, "-S", "-c", WORK, str(seconds), str(megabytes), str(children)]
        ours, close = under_hacklab(argv), False
        print(f"{megabytes} MB, {children} children: {ours.cpu:.2f} s, {ours.memory_mb:.1f} MB")
        for name, peer in peers.items():
            cpu, memory = peer(argv)
            cpu_ratio, memory_ratio = ours.cpu / max(cpu, 1e-3), ours.memory_mb / max(memory, 1e-3)
            print(f"  hacklab / {Path(name).name}: CPU {cpu_ratio:.3f}, memory {memory_ratio:.3f}")
            close |= abs(cpu_ratio - 1) <= MOST_CPU_GAP and abs(memory_ratio - 1) <= MOST_MEMORY_GAP
        agreed.append(close)
    return all(agreed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=200, help="runs for the overhead")
    parser.add_argument("--seconds", type=float, default=2, help="CPU time of each process")
    arguments = parser.parse_args()
    return 0 if all([overhead(arguments.repeats), agreement(arguments.seconds)]) else 1


if __name__ == "__main__":
    sys.exit(main())
