"""python -m measure.scaling: the base's start-up, reading, growth and rebuild, beside MiniSat."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from hacklab.formats.dimacs import Cnf, write_dimacs
from measure.speed import fastest, racers

SIZES = (500_000, 5_000_000)


def write_circuit(clauses: int, path: Path) -> None:
    """AND gates on recent signals: as local as a real encoding, and solved without search."""
    out = np.arange(1001, 1001 + clauses // 3, dtype=np.int32)
    rng = np.random.default_rng(0)
    a, b = ((out - rng.integers(1, 1000, len(out))) * rng.choice((1, -1), len(out)) for _ in "ab")
    end = np.zeros_like(out)
    gates = np.stack([-out, a, end, -out, b, end, out, -a, -b, end], axis=1).astype(np.int32)
    write_dimacs(Cnf(gates.ravel(), int(out[-1]), 3 * len(out), ()), path)


def wall_time(*command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=False)
    return time.perf_counter() - start


def main() -> None:
    minisat, base = racers([], timeout=300)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        for clauses in SIZES:
            write_circuit(clauses, path)
            for stage in ("whole run", "reading"):
                if stage == "reading":  # an empty clause at the end stops both right there
                    with path.open("a") as file:
                        file.write("0\n")
                pairs = [(minisat.run(path), base.run(path)) for _ in range(3)]
                peer, own = (fastest(list(samples)) for samples in zip(*pairs, strict=True))
                print(
                    f"{clauses} clauses, {stage}:"
                    f" minisat {peer.cpu:.2f} s, {peer.memory_mb:.0f} MB;"
                    f" base {own.cpu:.2f} s, {own.memory_mb:.0f} MB;"
                    f" {peer.cpu / own.cpu:.2f}× as fast,"
                    f" {own.memory_mb / peer.memory_mb:.2f}× memory"
                )
        path.write_text("p cnf 1 1\n1 0\n")
        hacklab = str(Path(sys.executable).with_name("hacklab"))
        for name, command, repeats in (
            ("Python alone", (sys.executable, "-c", ""), 21),
            ("a trivial formula", (sys.executable, "-m", "base_solver", str(path)), 21),
            ("hacklab --help", (hacklab, "--help"), 21),
            ("a build", (sys.executable, "-m", "base_solver.build", "--out", folder), 3),
        ):
            median = statistics.median(wall_time(*command) for _ in range(repeats))
            print(f"{name}: {1000 * median:.0f} ms")


if __name__ == "__main__":
    main()
