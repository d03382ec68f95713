"""python -m measure.bva SBVA: variable addition against the SBVA program, as whole processes."""

import argparse
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from itertools import combinations
from pathlib import Path

from hacklab.formats.dimacs import Cnf, write_dimacs

OURS = """
import sys
from base_solver.rewriting import Formula
formula = Formula()
formula.read(sys.argv[1])
formula.bva("D-3H")
sys.stdout.buffer.write(formula.text())
"""


def colouring(vertices: int, colours: int, density: float) -> list[list[int]]:
    """A random graph. A complete one with more vertices than colours is the pigeonhole formula."""
    rng = random.Random(0)
    choices = [[v * colours + c + 1 for c in range(colours)] for v in range(vertices)]
    edges = [pair for pair in combinations(choices, 2) if rng.random() < density]
    return choices + [[-a, -b] for u, v in edges for a, b in zip(u, v, strict=True)]


def clauses_and_cpu(command: list[str]) -> tuple[int, float]:
    samples = []
    for _ in range(3):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        header = subprocess.run(command, capture_output=True, check=True).stdout.split(maxsplit=4)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        samples.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return int(header[3]), min(samples)


def main() -> None:
    parser = argparse.ArgumentParser("python -m measure.bva", description=__doc__)
    parser.add_argument("sbva", help="the SBVA program")
    sbva = parser.parse_args().sbva
    formulas = {f"pigeonhole {n}": colouring(n + 1, n, 1) for n in (12, 30, 50)}
    formulas |= {f"colouring {n}": colouring(n, n // 6, 0.5) for n in (60, 90, 120)}
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        for name, clauses in formulas.items():
            write_dimacs(Cnf.from_clauses(clauses), path)
            theirs, their_cpu = clauses_and_cpu([sbva, "-i", str(path)])
            ours, our_cpu = clauses_and_cpu([sys.executable, "-c", OURS, str(path)])
            ratios.append(our_cpu / their_cpu)
            saved = (len(clauses) - ours) / (len(clauses) - theirs)
            print(
                f"{name:14} {len(clauses):6} clauses: SBVA {theirs:6} in {their_cpu:5.2f} s,"
                f" ours {ours:6} in {our_cpu:5.2f} s; {saved:.3f}× its reduction"
            )
    print(f"Time: {statistics.geometric_mean(ratios):.2f}× SBVA's (geometric mean)")


if __name__ == "__main__":
    main()
